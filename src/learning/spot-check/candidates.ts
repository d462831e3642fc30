/**
 * The words of the observation tree, each with the changes to the system that asking it again would reveal. For a
 * finite machine, a change is a transition with another output or another target, and the model says which words reveal
 * it. That takes time in the number of states for each input, so of a large tree only a random part is looked at.
 */
import { NONE, type Table } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';
import { mix, Random } from '../../random.js';

/** The most inputs that the candidates may have in all, and the most that this times the number of states may be. */
const LIMIT = { inputs: 300_000, work: 50_000_000 };
/** How many other targets of a transition are considered. Each has a bit. */
const RIVALS = 30;
/** The bit for another output. */
export const OUTPUT_CHANGE = 1 << RIVALS;
const NEVER = 2 ** 30;

/** Changes at one place, such as a transition, that show once the first `depth` inputs have been run. */
export interface Evidence {
  readonly place: number;
  /** A bit for each. */
  readonly changes: number;
  readonly depth: number;
}

export interface Candidate {
  /** The nodes from the root on. */
  readonly path: readonly number[];
  /** By rising depth. */
  readonly evidence: readonly Evidence[];
}

/** A run shows every output on its way, so the candidates are the longest words. */
export function runCandidates(tree: ObservationTree, table: Table): Candidate[] {
  return somePaths(tree, table.size, (node) => tree.firstChild(node) === NONE).map((path) => ({
    path,
    evidence: transitionEvidence(tree, table, path, 0),
  }));
}

/** A DFA's acceptor shows one verdict at a time, so every word is a candidate. */
export function verdictCandidates(tree: ObservationTree, table: Table): Candidate[] {
  return somePaths(tree, table.size, () => true).map((path) => ({
    path,
    evidence:
      tree.input(path[0]!) === table.inputCount // the end mark, for the verdict on the empty word
        ? [{ place: NONE, changes: OUTPUT_CHANGE, depth: 1 }]
        : transitionEvidence(tree, table, path, path.length - 1),
  }));
}

/** For a nested language, a word stands for itself, and for each three symbols in a row together with its verdict. */
export function nestedCandidates(tree: ObservationTree): Candidate[] {
  const end = tree.inputCount - 1;
  return somePaths(tree, 1, (node) => tree.input(node) === end).map((path) => {
    const [word, verdict] = [path.map((node) => tree.input(node)), tree.output(path.at(-1)!)];
    const pieces = word.map((_, i) => word.slice(Math.max(0, i - 2), i + 1).reduce(mix, mix(1, verdict)));
    const places = [...pieces, mix(0, path.at(-1)!)];
    return { path, evidence: places.map((place) => ({ place, changes: 1, depth: path.length })) };
  });
}

function somePaths(tree: ObservationTree, states: number, isEnd: (node: number) => boolean): number[][] {
  const ends: number[] = [];
  for (let node = ROOT + 1; node < tree.size; node++) if (isEnd(node)) ends.push(node);
  const paths: number[][] = [];
  let left = Math.min(LIMIT.inputs, LIMIT.work / states);
  for (const end of new Random().shuffle(ends)) {
    paths.push(tree.pathTo(end));
    if ((left -= paths.at(-1)!.length) < 0) break;
  }
  return paths;
}

/** What the outputs of `path` reveal, of which only those from the index `firstShown` on are seen. */
function transitionEvidence(
  tree: ObservationTree,
  { size, inputCount, initial, next, out }: Table,
  path: readonly number[],
  firstShown: number,
): Evidence[] {
  const states = [initial];
  for (const node of path) {
    const target = next[states.at(-1)! * inputCount + tree.input(node)]!;
    if (target === NONE) break;
    states.push(target);
  }
  const evidence: Evidence[] = [];
  /** By state, the depth at which the rest of the word gives another output, if it is run from there. */
  let [differsAt, spare] = [new Int32Array(size).fill(NEVER), new Int32Array(size)];
  for (let i = states.length - 2; i >= 0; i--) {
    const [source, target] = [states[i]!, states[i + 1]!];
    const [input, output] = [tree.input(path[i]!), tree.output(path[i]!)];
    const changesAt = new Map<number, number>(i >= firstShown ? [[i + 1, OUTPUT_CHANGE]] : []);
    for (let bit = 0; bit < Math.min(RIVALS, size + 1); bit++) {
      // The likeliest new targets are the source and the initial state. The others have numbers near the target's.
      const near = (target + size + (bit % 2 === 0 ? -1 : 1) * (bit >> 1)) % size;
      const depth = differsAt[bit === 0 ? source : bit === 1 ? initial : near]!;
      if (depth !== NEVER) changesAt.set(depth, (changesAt.get(depth) ?? 0) | (1 << bit));
    }
    for (const [depth, changes] of changesAt)
      evidence.push({ place: source * inputCount + input, changes, depth });
    for (let state = 0; state < size; state++) {
      const transition = state * inputCount + input;
      const differs = i >= firstShown && out[transition] !== output;
      spare[state] = differs ? i + 1 : (differsAt[next[transition]!] ?? NEVER);
    }
    [differsAt, spare] = [spare, differsAt];
  }
  return evidence.sort((a, b) => a.depth - b.depth);
}
