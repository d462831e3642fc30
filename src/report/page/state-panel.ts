/** How to reach the selected state, and what each input does there. */
import { wordTo } from '../../automata/access.js';
import { NONE } from '../../automata/table.js';
import { cellsFrom, inputOf, isSink, outputTexts, waysFrom } from '../drawing/diagram.js';
import { h, link, row, table } from './dom.js';
import type { Explorer } from './explorer.js';

export function statePanel(explorer: Explorer): HTMLElement {
  const number: HTMLInputElement = h('input', {
    type: 'number',
    min: '0',
    required: true,
    ariaLabel: 'State number',
    onchange: () => number.reportValidity() && explorer.select(number.valueAsNumber),
  });
  const note = h('span', { className: 'muted' });
  const body = h('div');
  explorer.watch(() => {
    const { diagram, selected } = explorer;
    const hadFocus = body.contains(document.activeElement);
    Object.assign(number, { value: String(selected), max: String(diagram.size - 1) });
    const notes = [selected === diagram.initial && 'initial', isSink(diagram, selected) && 'a sink'];
    note.textContent = [...notes, diagram.outputs[diagram.label[selected] ?? NONE]]
      .filter(Boolean)
      .join(', ');
    body.replaceChildren(access(explorer), transitions(explorer));
    if (hadFocus) number.focus({ preventScroll: true });
  });
  return h('section', { id: 'state' }, h('h2', {}, 'State', number, note), body);
}

function access(explorer: Explorer): HTMLElement {
  const { diagram, selected } = explorer;
  const ways = waysFrom(diagram, diagram.initial);
  if (selected === diagram.initial)
    return h('p', { className: 'muted' }, 'Every run starts here. Click a state to see how to reach it.');
  if (ways.parent[selected] === undefined) return h('p', {}, 'No word leads here.');
  const word = wordTo(ways, selected).map((input) => diagram.inputs[input]!);
  return h(
    'p',
    {},
    'Reached by ',
    link(word.join(', '), () => explorer.follow(word)),
  );
}

function transitions(explorer: Explorer): HTMLElement {
  const { diagram, selected, sheet } = explorer;
  const outputColumn = diagram.outputs.length > 0 ? ['output'] : [];
  const rows = cellsFrom(diagram, selected).map((cell) => {
    const [input, target] = [inputOf(diagram, cell), diagram.next[cell]!];
    if (target === NONE)
      return row({ className: 'muted' }, input, '(no transition)', ...outputColumn.map(() => ''));
    const className = sheet.markedCells.includes(cell) ? 'differs' : target === selected ? 'muted' : '';
    const to =
      target === selected
        ? '↺'
        : link(String(target), () => explorer.select(target), `Go to state ${target}`);
    return row({ className }, input, ...outputTexts(diagram, cell), to);
  });
  return table(['input', ...outputColumn, 'to'], rows);
}
