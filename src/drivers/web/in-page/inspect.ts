/** Runs in the page: all that a step wants to know about the matches of a look-up, in one round trip. */

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Wanted {
  /** Scrolls the element into view if need be, and finds a point at which the pointer hits it. */
  readonly point?: boolean;
  /** That point, from the element's top left corner. By default it is the middle. */
  readonly offset?: Point | undefined;
  readonly text?: boolean;
  readonly html?: boolean;
}

export interface Sighting {
  /** Which of the matches this is: the first visible one, or else the first. */
  readonly index: number;
  readonly count: number;
  readonly visible: boolean;
  readonly enabled: boolean;
  readonly editable: boolean;
  readonly checked: boolean;
  readonly focused: boolean;
  readonly value: string | undefined;
  readonly attributes: readonly (readonly [string, string])[];
  /** As it is rendered. */
  readonly text?: string | undefined;
  /** The markup inside it. */
  readonly html?: string | undefined;
  /** In the viewport of its frame. There is none if it cannot be hit. */
  readonly point?: Point | undefined;
}

export function inspect(matches: Element[], wanted: Wanted): Sighting | undefined {
  const boxes = (element: Element): DOMRect[] =>
    [...element.getClientRects()].filter(({ width, height }) => width > 0 && height > 0);
  const isVisible = (element: Element): boolean =>
    element.checkVisibility({ visibilityProperty: true }) && boxes(element).length > 0;
  const index = Math.max(0, matches.findIndex(isVisible));
  const element = matches[index];
  if (!element) return undefined;
  const control = (element instanceof HTMLLabelElement && element.control) || element;

  const hits = ({ x, y }: Point): boolean => {
    const hit = (element.getRootNode() as Document | ShadowRoot).elementFromPoint(x, y);
    return element.contains(hit) || hit?.closest('label')?.control === element;
  };
  const aim = (): Point | undefined => {
    const { offset } = wanted;
    const corner = element.getBoundingClientRect();
    const middles = boxes(element).map(({ left, right, top, bottom }) => ({
      x: (Math.max(left, 0) + Math.min(right, innerWidth)) / 2,
      y: (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2,
    }));
    return (offset ? [{ x: corner.x + offset.x, y: corner.y + offset.y }] : middles).find(hits);
  };
  const reach = (): Point | undefined => {
    const point = window === top ? aim() : undefined; // a frame may itself be out of view
    if (point) return point;
    element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
    return aim();
  };
  const textOf = (): string => {
    if (element instanceof HTMLSelectElement)
      return [...element.selectedOptions].map(({ label }) => label).join('\n');
    return element instanceof HTMLElement ? element.innerText : (element.textContent ?? '');
  };

  const visible = isVisible(element);
  const { value } = control as { value?: unknown };
  return {
    index,
    count: matches.length,
    visible,
    enabled: !control.matches(':disabled') && !element.closest('[aria-disabled=true]'),
    editable: control.matches(':read-write, input:enabled:is([type=range], [type=color])'),
    checked: control.matches(':checked, [aria-checked=true], [aria-selected=true]'),
    focused: control.matches(':focus'),
    value: typeof value === 'string' ? value : undefined,
    attributes: [...element.attributes].map(({ name, value }) => [name, value]),
    text: wanted.text ? textOf().replaceAll('\u00a0', ' ').trim() : undefined,
    html: wanted.html ? element.innerHTML : undefined,
    point: wanted.point && visible ? reach() : undefined,
  };
}
