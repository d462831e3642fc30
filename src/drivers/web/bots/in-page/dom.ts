/** Runs in the page: what a user sees of an element, and a look-up that finds it again after the next reset. */

/** A look-up, as a step has it. Of several matches it means the first visible one. */
export interface Spot {
  readonly css: string;
  readonly containing?: string | undefined;
}

export interface Dom {
  isVisible(this: void, element: Element): boolean;
  /** The element under which the pointer must be for this one to show, if a style sheet says so. */
  hoverHost(this: void, element: Element): Element | undefined;
  textOf(this: void, element: Element | null | undefined): string;
  /** Much as a screen reader would name it. */
  labelOf(this: void, element: Element): string;
  /** Its id, unless a tool has made that up. */
  idOf(this: void, element: Element): string | undefined;
  /** Its tag, with the classes that neither a tool has made up nor a state has put there. */
  kindOf(this: void, element: Element): string;
  /** `preferred` are tried first. An element that stands for data is not found by its text or its label. */
  spotOf(this: void, element: Element, isData?: boolean, preferred?: readonly string[]): Spot;
}

export function domTools(): Dom {
  const isVisible = (element: Element): boolean =>
    element.checkVisibility({ visibilityProperty: true }) &&
    [...element.getClientRects()].some(({ width, height }) => width > 0 && height > 0);
  const tidy = (text: string | null | undefined): string => (text ?? '').replace(/\s+/g, ' ').trim();
  const textOf: Dom['textOf'] = (element) =>
    tidy(element instanceof HTMLElement ? element.innerText : element?.textContent);

  const reveals: { host: string; shown: string }[] = [];
  const scan = (owner: CSSStyleSheet | CSSRule): void => {
    for (const rule of 'cssRules' in owner ? owner.cssRules : []) {
      if (!(rule instanceof CSSStyleRule)) scan(rule);
      else if (!['', 'none'].includes(rule.style.display) || rule.style.visibility === 'visible') {
        for (const selector of rule.selectorText.split(',')) {
          const [, host, rest] = /^([^()]+):hover( [^():]+)$/.exec(selector.trim()) ?? [];
          if (host) reveals.push({ host, shown: host + rest });
        }
      }
    }
  };
  for (const sheet of document.styleSheets) {
    if (!sheet.href || sheet.href.startsWith(`${location.origin}/`)) {
      try {
        scan(sheet);
      } catch {
        continue; // it was redirected to another origin, and cannot be read
      }
    }
  }

  const isStable = (name: string): boolean =>
    /^[A-Za-z][A-Za-z_-]*$/.test(name) && !/^(css|sc|ng)-/.test(name);
  const isState = (name: string): boolean =>
    /active|selected|focus|hover|open|current|checked|complete|done|disabled|editing/i.test(name);
  const idOf = (element: Element): string | undefined => {
    const id = element.getAttribute('id') ?? '';
    return isStable(id) ? id : undefined;
  };
  const kindOf: Dom['kindOf'] = (element) =>
    [
      CSS.escape(element.localName),
      ...[...element.classList].filter((name) => isStable(name) && !isState(name)).slice(0, 2),
    ].join('.');
  const pathOf = (element: Element, step: (element: Element) => string): string => {
    const steps: string[] = [];
    for (let at: Element | null = element; at && at !== document.documentElement; at = at.parentElement) {
      const id = at === element ? undefined : idOf(at);
      steps.unshift(id ? `#${id}` : at === document.body ? 'body' : step(at));
      if (id) break;
    }
    return steps.join(' > ');
  };

  const spotOf: Dom['spotOf'] = (element, isData = false, preferred = []) => {
    const by = (name: string): string[] => {
      const value = element.getAttribute(name);
      return value && !/\d/.test(value)
        ? [`${CSS.escape(element.localName)}[${name}=${JSON.stringify(value)}]`]
        : [];
    };
    const id = idOf(element);
    const named = [...(id && !isData ? [`#${id}`] : []), ...preferred, ...by('data-testid')];
    const words = textOf(element)
      .split(/\d/)[0]!
      .replace(/[\s(]+$/, '');
    const numbered = (at: Element): string =>
      `${CSS.escape(at.localName)}:nth-child(${[...at.parentElement!.children].indexOf(at) + 1})`;
    const spots: Spot[] = [
      ...named.map((css) => ({ css })),
      ...(isData ? [] : [...by('name'), ...by('aria-label')].map((css) => ({ css }))),
      ...(isData || words === '' || words.length > 40
        ? []
        : [{ css: CSS.escape(element.localName), containing: words }]),
      { css: pathOf(element, kindOf) },
    ];
    const finds = ({ css, containing = '' }: Spot): boolean =>
      [...document.querySelectorAll(css)].find(
        (match) =>
          (match === element || isVisible(match)) &&
          tidy(match.textContent).toLowerCase().includes(containing.toLowerCase()),
      ) === element;
    return spots.find(finds) ?? { css: pathOf(element, numbered) };
  };

  const labelOf: Dom['labelOf'] = (element) => {
    const attribute = (name: string): string => tidy(element.getAttribute(name));
    const isField = element.matches('input, select, textarea');
    const own = element.matches('input:is([type=submit], [type=button], [type=reset])')
      ? attribute('value')
      : '';
    const { labels } = element as HTMLInputElement;
    const label = labels?.[0]?.cloneNode(true) as Element | undefined;
    for (const inner of label?.querySelectorAll('select, textarea') ?? []) inner.remove();
    const names = [
      textOf(document.getElementById(attribute('aria-labelledby').split(' ')[0]!)),
      attribute('aria-label'),
      isField ? own || tidy(label?.textContent) : textOf(element),
      ...['placeholder', 'title', 'alt'].map(attribute),
      tidy(element.querySelector('img[alt]')?.getAttribute('alt')),
    ];
    return (names.find((name) => /[\p{L}\p{N}]/u.test(name)) ?? '').slice(0, 80);
  };

  const hoverHost: Dom['hoverHost'] = (element) =>
    reveals
      .flatMap(({ host, shown }) => element.closest(shown)?.parentElement?.closest(host) ?? [])
      .find(isVisible);

  return { isVisible, hoverHost, textOf, labelOf, idOf, kindOf, spotOf };
}
