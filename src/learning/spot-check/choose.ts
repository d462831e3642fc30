/** Chooses the words of a spot check by greedy set cover: next comes the one that reveals most new changes for its cost. */
import { type Candidate, OUTPUT_CHANGE } from './candidates.js';

/** A reset weighs as much as so many inputs, which favours a few long words. */
const RESET_WEIGHT = 8;
/** Another output weighs as much as so many other targets, so that every transition is taken early on. */
const OUTPUT_WEIGHT = 8;
/** Each pass over the candidates takes those that are at least this share as good as the best may be. */
const GOOD_ENOUGH = 0.8;

/** By place, the changes that the chosen words reveal. */
type Covered = Map<number, number>;

/** The nodes to ask again, the most telling first. Their resets and inputs are at most `allowance`. */
export function chooseNodes(candidates: readonly Candidate[], allowance: number): number[] {
  const covered: Covered = new Map();
  const nodes: number[] = [];
  // A candidate's value only falls as others are chosen, so its last value is a bound.
  const bounds = candidates.map((candidate) => bestPrefix(candidate, covered, allowance).value);
  for (let left = allowance; ;) {
    const least = GOOD_ENOUGH * bounds.reduce((a, b) => Math.max(a, b), 0);
    if (least === 0) return nodes;
    candidates.forEach((candidate, i) => {
      if (bounds[i]! < least) return;
      const { value, length } = bestPrefix(candidate, covered, left);
      bounds[i] = value;
      if (value < least) return;
      for (const { place, changes, depth } of candidate.evidence)
        if (depth <= length) covered.set(place, (covered.get(place) ?? 0) | changes);
      nodes.push(candidate.path[length - 1]!);
      left -= 1 + length;
    });
  }
}

function bestPrefix(
  { evidence }: Candidate,
  covered: Covered,
  affordable: number,
): { value: number; length: number } {
  const own: Covered = new Map();
  let best = { value: 0, length: 0 };
  let gain = 0;
  for (const { place, changes, depth } of evidence) {
    if (1 + depth > affordable) break;
    const before = own.get(place) ?? covered.get(place) ?? 0;
    if ((changes & ~before) === 0) continue;
    own.set(place, before | changes);
    gain += weightOf(changes & ~before);
    const value = gain / (RESET_WEIGHT + depth);
    if (value > best.value) best = { value, length: depth };
  }
  return best;
}

function weightOf(changes: number): number {
  let weight = changes & OUTPUT_CHANGE ? OUTPUT_WEIGHT : 0;
  for (let rest = changes & ~OUTPUT_CHANGE; rest !== 0; rest &= rest - 1) weight++;
  return weight;
}
