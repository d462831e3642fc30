/** The files in this folder run in the report's page, where an earlier script has loaded d3. */
import type * as D3 from 'd3';

export const { d3 } = globalThis as unknown as { d3: typeof D3 };

type Child = Node | string | false | undefined;

/** An element with properties and children. Strings become text, never markup. */
export function h<K extends keyof HTMLElementTagNameMap>(
  name: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function table(headings: readonly string[], rows: readonly HTMLTableRowElement[]): HTMLTableElement {
  const head = h('tr', {}, ...headings.map((heading) => h('th', { scope: 'col' }, heading)));
  return h('table', {}, h('thead', {}, head), h('tbody', {}, ...rows));
}

export function row(properties: Partial<HTMLTableRowElement>, ...cells: Child[]): HTMLTableRowElement {
  return h('tr', properties, ...cells.map((cell) => h('td', {}, cell)));
}

export function link(text: string, onclick: () => void, ariaLabel: string | null = null): HTMLButtonElement {
  return h('button', { className: 'link', onclick, ariaLabel }, text);
}
