/**
 * Runs in the page: lists what a user can do there. Each control gets a key that leaves data out, and of controls with
 * one key only the first is listed. So a list offers the same whether it has one row or a hundred.
 */
import type { Control } from '../../../../bots/app.js';
import type { Dom, Spot } from './dom.js';
import type { findForms, PageField } from './forms.js';
import type { routeOf } from './route.js';

export interface PageControl extends Control {
  readonly op: 'click' | 'follow' | 'toggle' | 'submitForm' | 'accept' | 'dismiss';
  /** What to click. A form with no button has none, nor has a dialog. */
  readonly spot?: Spot | undefined;
  /** What the pointer must be over first. */
  readonly hover?: Spot | undefined;
  /** The target of a link that would open another window. */
  readonly opens?: string | undefined;
  readonly fields?: readonly PageField[] | undefined;
}

export interface Survey {
  readonly route: string;
  readonly title: string;
  readonly text: string;
  readonly alert: string;
  readonly controls: readonly PageControl[];
  /** How many controls and rows it has, those that repeat included. */
  readonly size: number;
}

export interface SurveySettings {
  /** CSS selectors. What matches one, or lies in what does, is left out. */
  readonly forbid: readonly string[];
  /** What was typed, and is therefore data wherever it shows. */
  readonly typed: readonly string[];
}

export function survey(
  dom: Dom,
  formsIn: typeof findForms,
  route: typeof routeOf,
  { forbid, typed }: SurveySettings,
): Survey {
  const { isVisible, hoverHost, textOf, labelOf, idOf, kindOf, spotOf } = dom;
  const MOST_CONTROLS = 200;
  const LONGEST_TEXT = 20_000;
  const LONGEST_MENU = 8;
  const SWITCH = 'input:is([type=checkbox], [type=radio]), [role=checkbox], [role=switch], [role=radio]';
  const CONTROL = `a[href], button, summary, input:is([type=submit], [type=button], [type=image]), [onclick], [role=button], [role=link], [role=tab], [role^=menuitem], [role=option], ${SWITCH}`;
  const MENU =
    'nav, body > header, body > footer, [role=navigation], [role=tablist], [role=menu], [role=menubar]';
  const ROW = 'li, tr, article, [role=row], [role=listitem]';

  const page = document.body ?? document.documentElement;
  const root = [...document.querySelectorAll(':modal, [aria-modal=true]')].findLast(isVisible) ?? page;
  const isShown = (element: Element): boolean =>
    (isVisible(element) || hoverHost(element) !== undefined) &&
    !element.closest('[inert], [aria-hidden=true]');
  const isForbidden = (element: Element): boolean => forbid.some((selector) => element.closest(selector));
  const withoutData = (text: string): string =>
    typed.reduce((rest, value) => rest.replaceAll(value, '*'), text).replace(/\d+/g, '*');
  const hasPointer = (element: Element | null): boolean =>
    element !== null && getComputedStyle(element).cursor === 'pointer';
  const isControl = (element: Element): boolean =>
    element.matches(CONTROL) ||
    (hasPointer(element) &&
      !hasPointer(element.parentElement) &&
      !element.closest(`${CONTROL}, label, input, select`) &&
      !element.querySelector(CONTROL));
  const placeOf = (element: Element): string => {
    let place = '';
    for (let at = element.parentElement; at && at !== page; at = at.parentElement)
      place += `<${at.localName}`;
    return place;
  };
  const hintsOf = (element: Element): string =>
    ['id', 'name', 'data-testid'].map((name) => element.getAttribute(name) ?? '').join(' ');
  const fallbackOf = (element: Element): string =>
    withoutData(element.getAttribute('data-testid') ?? idOf(element) ?? kindOf(element).split('.').at(-1)!);

  const controls = new Map<string, PageControl>();
  const add = (key: string, make: () => Omit<PageControl, 'key'>): void => {
    if (!controls.has(key) && controls.size < MOST_CONTROLS) controls.set(key, { key, ...make() });
  };
  const reaching = (
    element: Element,
    isData: boolean,
    preferred?: string[],
  ): Pick<PageControl, 'spot' | 'hover'> => {
    const host = hoverHost(element);
    return { spot: spotOf(element, isData, preferred), hover: host && spotOf(host, true) };
  };

  /** The nearest box around `element`, or itself, that has a like box beside it. Menus have none. */
  const repeated = (
    element: Element,
    isLike: (box: Element) => boolean = () => true,
  ): Element | undefined => {
    if (element.closest(MENU)) return undefined;
    for (let box = element; box.parentElement; box = box.parentElement) {
      const isTwin = (other: Element | null): boolean =>
        other !== null && kindOf(other) === kindOf(box) && isLike(other);
      if (isTwin(box.previousElementSibling) || isTwin(box.nextElementSibling)) return box;
    }
    return undefined;
  };
  const isOneOfMany = (box: Element): boolean =>
    [...box.parentElement!.children]
      .slice(0, 3 * LONGEST_MENU)
      .filter((other) => kindOf(other) === kindOf(box)).length > LONGEST_MENU;
  /** A few bare links are a menu. Many are a list of data, and so are links that each come with more text. */
  const leadsToData = (link: HTMLAnchorElement): boolean => {
    const folderOf = (one: Element): unknown =>
      one instanceof HTMLAnchorElement && one.href.replace(/[^/]*$/, '');
    const box = repeated(link, (other) =>
      [other, ...other.querySelectorAll('a')].some((one) => folderOf(one) === folderOf(link)),
    );
    const own = textOf(link);
    return (
      typed.some((value) => own.includes(value)) ||
      (box !== undefined && (textOf(box) !== own || isOneOfMany(box)))
    );
  };
  const addLink = (link: HTMLAnchorElement): void => {
    if (link.origin !== location.origin || link.hasAttribute('download')) return;
    const target = route(link, leadsToData(link) ? textOf(link) : '');
    const isData = target.includes('*');
    const href = link.getAttribute('href')!;
    const isWhole = href.startsWith(link.origin); // the port may be another next time
    const stem = target.split(/[*?]/)[0]!;
    const preferred =
      !isData && !target.includes('?')
        ? `a[href${isWhole ? '$' : ''}=${JSON.stringify(isWhole ? href.slice(link.origin.length) : href)}]`
        : `a[href${href.startsWith('/') ? '^' : '*'}=${JSON.stringify(stem)}]`;
    add(`follow ${target}`, () => ({
      op: 'follow',
      label: (isData ? '' : labelOf(link)) || target,
      hints: `${hintsOf(link)} ${target.split('/').at(-1)} | ${labelOf(link)}`,
      opens: link.target === '_blank' ? link.pathname + link.search + link.hash : undefined,
      ...reaching(link, isData, stem.length > 1 || !isData ? [preferred] : []),
    }));
  };
  const addButton = (element: Element): void => {
    const op = element.matches(SWITCH) ? 'toggle' : 'click';
    const row = element.closest(MENU) ? null : element.closest(ROW);
    const own = textOf(element);
    // A row that is one button is an item of a menu, unless there are many. In other rows, a label may name the data.
    const isWholeRow = row !== null && own !== '' && own === textOf(row);
    const box = own === '' || idOf(element) ? undefined : repeated(element);
    const isLong = box !== undefined && textOf(box) === own && isOneOfMany(box);
    const name = isLong
      ? ''
      : row && !isWholeRow
        ? op === 'click' && /\p{L}/u.test(own)
          ? own
          : ''
        : labelOf(element);
    const words = withoutData(name);
    const isData = ((row !== null || isLong) && name === '') || typed.some((value) => name.includes(value));
    add(`${op} ${words || fallbackOf(element)} ${placeOf(element)}`, () => ({
      op,
      label: /\p{L}/u.test(words) ? words.replace(/\s*\(\*\)/, '') : isLong ? own : fallbackOf(element),
      hints: `${hintsOf(element)} ${name === '' ? kindOf(element) : ''} | ${labelOf(element)} | ${own}`,
      ...reaching(element, isData),
    }));
  };

  const forms = formsIn(dom, root, isShown);
  const inForms = new Set(forms.flatMap(({ members, button }) => [...members, button]));
  for (const { members, fields, button } of forms) {
    if ([...members, button].some((element) => element && isForbidden(element))) continue;
    const named = button ?? members[0]!;
    add(`submitForm ${withoutData(fields.map(({ name }) => name).join())} ${placeOf(named)}`, () => ({
      op: 'submitForm',
      label: withoutData(labelOf(named)) || fallbackOf(named),
      hints: hintsOf(named),
      spot: button && spotOf(button),
      fields,
    }));
  }
  const elements = [...root.querySelectorAll('*')].filter(
    (element) => isControl(element) && isShown(element),
  );
  for (const element of elements) {
    if (inForms.has(element) || isForbidden(element) || element.matches(':disabled, [aria-disabled=true]'))
      continue;
    const isLink =
      element instanceof HTMLAnchorElement && !/^(#?$|javascript:)/i.test(element.getAttribute('href') ?? '');
    if (isLink) addLink(element);
    else addButton(element);
  }

  const first = (selector: string): string =>
    textOf([...root.querySelectorAll(selector)].find((one) => isVisible(one) && textOf(one) !== ''));
  const text = textOf(page).slice(0, LONGEST_TEXT);
  return {
    route: route(location, `${document.title} ${text}`),
    title: (first('h1') || first('h2') || document.title).slice(0, 80),
    text,
    alert: first('[role=alert]'),
    controls: [...controls.values()],
    size: elements.length + root.querySelectorAll(ROW).length,
  };
}
