import { Graphviz } from '@hpcc-js/wasm-graphviz';
import type { Content } from '../content.js';
import { h } from './dom.js';
import { Explorer } from './explorer.js';
import { drawGraph } from './graph.js';
import { statePanel } from './state-panel.js';
import { summaryPanel } from './summary.js';
import { sheetTabs, toolbar } from './toolbar.js';
import { tracePanel } from './trace-panel.js';
import { Viewport } from './viewport.js';

/** Follows the system's setting until the reader chooses. */
function themeButton(): HTMLElement {
  const { dataset } = document.documentElement;
  const preference = matchMedia('(prefers-color-scheme: dark)');
  const button = h('button', { onclick: () => apply(dataset.theme !== 'dark') });
  function apply(isDark: boolean): void {
    dataset.theme = isDark ? 'dark' : 'light';
    button.textContent = isDark ? 'Light theme' : 'Dark theme';
  }
  preference.onchange = () => apply(preference.matches);
  apply(preference.matches);
  return button;
}

const content = JSON.parse(document.getElementById('content')!.textContent) as Content;
const explorer = new Explorer(content);
const viewport = new Viewport();
const caption = h('p', { id: 'caption', role: 'status' }, 'Laying out the graph…');
const tabs = content.sheets.length > 1 && sheetTabs(explorer, content.sheets);

// The panels come first, so that the keyboard reaches them without passing every state.
document.body.append(
  h('header', {}, h('h1', {}, content.title), h('p', {}, content.subtitle), themeButton()),
  h('aside', {}, summaryPanel(explorer, content), tracePanel(explorer), statePanel(explorer)),
  h('main', {}, tabs, toolbar(explorer, viewport), viewport.svg.node()!, caption),
);
drawGraph(explorer, await Graphviz.load(), viewport, caption);
