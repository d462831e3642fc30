/** The verdict of a run, and what it found. Opening a finding puts its trace on the graph. */
import type { Comparison } from '../../formats/wording.js';
import type { Content, Finding } from '../content.js';
import { chart } from './chart.js';
import { h, row, table } from './dom.js';
import type { Explorer } from './explorer.js';

export function summaryPanel(explorer: Explorer, content: Content): HTMLElement {
  const { verdict, caveats = [], facts, lists = [], findings, curve } = content;
  const cards = findings.map((finding, i) => {
    const card = findingCard(finding, i === 0);
    card.ontoggle = () => card.open && explorer.follow(finding.word);
    return card;
  });
  if (findings[0]) explorer.follow(findings[0].word);
  return h(
    'section',
    { id: 'summary', hidden: !verdict && facts.length === 0 },
    verdict && h('p', { className: `verdict ${verdict.tone}` }, verdict.text),
    ...caveats.map(({ code, message }) => h('p', { className: 'caveat' }, h('strong', {}, code), message)),
    ...facts.map(([name, text]) =>
      h('p', {}, name !== '' && h('span', { className: 'muted' }, `${name}: `), text),
    ),
    ...lists.flatMap(([heading, items]) => [
      h('p', { className: 'muted' }, `${heading}:`),
      h('ul', {}, ...items.map((item) => h('li', {}, item))),
    ]),
    curve && chart(curve),
    ...cards,
  );
}

function findingCard(
  { title, lines, comparison, command, attachments = [] }: Finding,
  open: boolean,
): HTMLDetailsElement {
  const evidence = attachments.flatMap(({ name, shownAs, content }) => {
    if (shownAs === 'download') return h('p', {}, h('a', { href: content, download: name }, name));
    const shown =
      shownAs === 'image' ? h('img', { src: content, alt: name }) : h('pre', { tabIndex: 0 }, content);
    return [h('p', { className: 'muted' }, name), shown];
  });
  return h(
    'details',
    { className: 'finding', name: 'finding', open },
    h('summary', {}, title),
    ...lines.map((line) => h('p', {}, line)),
    comparison && comparisonTable(comparison),
    command !== undefined && h('pre', {}, command),
    ...evidence,
  );
}

function comparisonTable({ sides, rows }: Comparison): HTMLElement {
  const lines = rows.map(([input, first, second]) => {
    if (second !== undefined) return row({ className: 'differs' }, input, first, second);
    return row({}, input, first, h('span', { className: 'muted' }, 'the same'));
  });
  return table(['input', ...sides], lines);
}
