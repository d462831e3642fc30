/** Sets of words that tell states apart, read off a splitting tree. Equivalent states are not told apart. */
import { SplittingTree } from './splitting-tree.js';
import { NONE, type Table, type Word } from './table.js';

/** Fewer words than states, that together separate every pair. It is empty if all states are equivalent. */
export function characterizingSet(table: Table, tree: SplittingTree = new SplittingTree(table)): Word[] {
  return withoutRedundant(tree.words(), showsAllOnTransitions(table));
}

/** By state, words that separate it from all others, such that any two states share a prefix that separates them. */
export function harmonizedIdentifiers(
  table: Table,
  tree: SplittingTree = new SplittingTree(table),
): Word[][] {
  const dropPrefixes = showsAllOnTransitions(table);
  return Array.from({ length: table.size }, (_, state) =>
    withoutRedundant(tree.wordsFor(state), dropPrefixes),
  );
}

/** By state, its `stateIdentifier`. Takes time quadratic in the number of states. */
export function stateIdentifiers(table: Table, tree: SplittingTree = new SplittingTree(table)): Word[][] {
  return Array.from({ length: table.size }, (_, state) => stateIdentifier(table, state, tree));
}

/**
 * Words that separate `state` from all others: those of its harmonised identifier that are still needed when the
 * longest are taken first. Each is in the characterising set, or is a prefix of a word that is.
 */
export function stateIdentifier(table: Table, state: number, tree: SplittingTree): Word[] {
  const own = tree.representative(state);
  let rivals: number[] = [];
  for (let other = 0; other < table.size; other++) {
    if (other !== own && tree.representative(other) === other) rivals.push(other);
  }
  const chosen: Word[] = [];
  for (const word of tree.wordsFor(state).reverse()) {
    const left = rivals.filter((rival) => !separates(table, state, rival, word));
    if (left.length < rivals.length) chosen.push(word);
    rivals = left;
  }
  return chosen.reverse();
}

function separates({ width, next, out, label }: Table, p: number, q: number, word: Word): boolean {
  for (let i = 0; i < word.length && p !== q; i++) {
    const input = word[i]!;
    if (out[p * width + input] !== out[q * width + input]) return true;
    p = next[p * width + input]!;
    q = next[q * width + input]!;
  }
  return p !== NONE && label[p] !== label[q];
}

/** Then a word separates whatever its prefixes do. A label is seen only at a word's end. */
function showsAllOnTransitions({ label }: Table): boolean {
  return label.every((value) => value === label[0]);
}

/** Drops repeats, and if asked, prefixes of other words. `words` must be shortest first, and so is the result. */
function withoutRedundant(words: readonly Word[], dropPrefixes: boolean): Word[] {
  interface Trie {
    readonly children: Map<number, Trie>;
    covered: boolean;
  }
  const root: Trie = { children: new Map(), covered: false };
  const kept: Word[] = [];
  for (const word of [...new Set(words)].reverse()) {
    let node = root;
    for (const input of word) {
      node.covered ||= dropPrefixes;
      if (!node.children.has(input)) node.children.set(input, { children: new Map(), covered: false });
      node = node.children.get(input)!;
    }
    if (!node.covered) kept.push(word);
    node.covered = true;
  }
  return kept.reverse();
}
