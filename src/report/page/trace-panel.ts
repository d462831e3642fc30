/** A typed word, stepped through on the graph. */
import { inputOf, outputTexts } from '../drawing/diagram.js';
import { h, link, row, table } from './dom.js';
import type { Explorer } from './explorer.js';

export function tracePanel(explorer: Explorer): HTMLElement {
  const suggestions = h('datalist', { id: 'inputs' });
  const field = h('input', { type: 'text', ariaLabel: 'Trace', spellcheck: false, autocomplete: 'off' });
  field.setAttribute('list', suggestions.id);
  const problem = h('p', { className: 'problem', role: 'status', hidden: true });
  const steps = h('div');
  const complain = (text: string): void =>
    void Object.assign(problem, { textContent: text, hidden: text === '' });
  const move = (by: number) => (): void => explorer.stepTo(explorer.position + by);
  const back = h('button', { ariaLabel: 'Step back', onclick: move(-1) }, '←');
  const forward = h('button', { ariaLabel: 'Step forward', onclick: move(1) }, '→');

  let typed: readonly string[] | undefined;
  field.oninput = () => {
    const { inputs } = explorer.diagram;
    const { word, rest } = readWord(field.value, inputs);
    explorer.follow((typed = word));
    const fitting = inputs.filter((name) => name.toLowerCase().startsWith(rest.toLowerCase()));
    if (fitting.length === 0) complain(`"${rest.split(',')[0]}" is not an input.`);
    const done = word.map((name) => `${name}, `).join('');
    suggestions.replaceChildren(...fitting.map((name) => h('option', { value: done + name })));
  };

  explorer.watch(() => {
    const { diagram, word, cells, position } = explorer;
    field.placeholder = `Type inputs: ${diagram.inputs.slice(0, 2).join(', ')}`;
    if (word !== typed) field.value = word.join(', ');
    complain(
      cells.length < word.length ? `The model has no transition for "${word[cells.length]}" there.` : '',
    );
    const hadFocus = steps.contains(document.activeElement);
    const rows = cells.map((cell, i) => {
      const input = link(inputOf(diagram, cell), () => explorer.stepTo(i + 1));
      return row(
        { ariaCurrent: i + 1 === position ? 'step' : null },
        input,
        ...outputTexts(diagram, cell),
        String(diagram.next[cell]),
      );
    });
    const heads = diagram.outputs.length > 0 ? ['input', 'output', 'to'] : ['input', 'to'];
    steps.replaceChildren(rows.length > 0 ? table(heads, rows) : '');
    if (hadFocus) rows[position - 1]?.querySelector('button')?.focus();
  });
  const controls = h('div', { className: 'row' }, field, suggestions, back, forward);
  return h('section', { id: 'trace' }, h('h2', {}, 'Trace'), controls, problem, steps);
}

/** Commas or spaces separate inputs, but a name may hold both, so the longest name that fits is taken. */
function readWord(text: string, inputs: readonly string[]): { word: string[]; rest: string } {
  const names = inputs.filter(Boolean).sort((x, y) => y.length - x.length);
  const word: string[] = [];
  for (let rest = text.trimStart(); ;) {
    const name = names.find((one) => rest.startsWith(one) && /^[\s,]?$/.test(rest.charAt(one.length)));
    if (name === undefined) return { word, rest };
    word.push(name);
    rest = rest.slice(name.length).replace(/^\s*,?\s*/, '');
  }
}
