/** The minimal DFA of a regular expression, by Thompson's construction and subsets. It judges what was learned. */
import { Interner } from '../../src/automata/interner.js';
import { minimize } from '../../src/automata/minimize.js';
import { emptyTable, type Table } from '../../src/automata/table.js';
import { refuseArgument } from '../../src/errors.js';

/** A state of the NFA. One without a `test` moves on without reading. */
interface Node {
  readonly test?: RegExp;
  readonly next: number[];
}

/** Adds the states of a part of the expression that goes on to `next`, and gives its first state. */
type Part = (next: number) => number;

const TOKEN = /\[(?:\\.|[^\]])*\]|\\.|\{\d+(?:,\d*)?\}|\(\?:|./gs;
const BOUNDS: Readonly<Record<string, string>> = { '?': '{0,1}', '*': '{0,}', '+': '{1,}' };
const ACCEPTING = 0;

/** `pattern` may have classes, escapes, groups, `|`, `?`, `*`, `+` and `{m,n}`. It must match the whole word. */
export function dfaOf(pattern: string, characters: readonly string[]): Table {
  const nodes: Node[] = [{ next: [] }];
  const start = parse(pattern, nodes)(ACCEPTING);
  const subsets = new Interner<number[]>();
  const closed = (states: number[]): number => {
    const reached = new Set(states);
    for (const state of reached) if (!nodes[state]!.test) nodes[state]!.next.forEach((to) => reached.add(to));
    return subsets.intern([...reached].sort((a, b) => a - b));
  };
  const next: number[] = [];
  closed([start]);
  for (const subset of subsets.values) {
    for (const character of characters)
      next.push(
        closed(subset.flatMap((state) => (nodes[state]!.test?.test(character) ? nodes[state]!.next : []))),
      );
  }
  const table = emptyTable(subsets.values.length, characters.length);
  table.next.set(next);
  table.out.fill(0);
  table.label.set(subsets.values.map((subset) => Number(subset.includes(ACCEPTING))));
  return minimize(table);
}

function parse(pattern: string, nodes: Node[]): Part {
  const add = (node: Node): number => nodes.push(node) - 1;
  const tokens: string[] = pattern.match(TOKEN) ?? [];

  function alternatives(): Part {
    const choices: Part[][] = [[]];
    for (let token; (token = tokens.shift()) !== undefined && token !== ')';) {
      const sequence = choices.at(-1)!;
      const bounds = /^\{(\d+)(,?)(\d*)\}$/.exec(BOUNDS[token] ?? token);
      if (token === '|') choices.push([]);
      else if (token.startsWith('(')) sequence.push(alternatives());
      else if (!bounds) sequence.push(character(token));
      else {
        const part = sequence.pop() ?? refuseArgument(`In /${pattern}/, "${token}" has nothing to repeat.`);
        const [, least, comma, most] = bounds;
        sequence.push(repeated(part, Number(least), Number(comma ? most || Infinity : least)));
      }
    }
    return (next) => add({ next: choices.map((parts) => parts.reduceRight((to, part) => part(to), next)) });
  }

  function character(token: string): Part {
    return (next) => add({ test: new RegExp(`^${token}$`), next: [next] });
  }

  function repeated(part: Part, least: number, most: number): Part {
    return (next) => {
      let first = add({ next: [next] });
      if (most === Infinity) nodes[first]!.next.push(part(first));
      else for (let i = least; i < most; i++) first = add({ next: [next, part(first)] });
      for (let i = 0; i < least; i++) first = part(first);
      return first;
    };
  }

  return alternatives();
}
