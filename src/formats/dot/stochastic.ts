import type { Edge } from './graph.js';
import type { Refuse } from './states.js';

const PROBABILITY = /:\s?([01](?:\.\d+)?)$/;

/** Refuses AALpy's `input:0.9` and `input/output:0.9`, which could pass for names. The sums tell them apart. */
export function refuseStochastic(edges: readonly Edge[], refuse: Refuse): void {
  const sums = new Map<string, number>();
  let branch: Edge | undefined;
  for (const edge of edges) {
    const label = edge.label ?? '';
    const match = PROBABILITY.exec(label);
    if (match === null) return;
    const choice = JSON.stringify([edge.from.id, label.slice(0, match.index).split(/\s\/\s|\//, 1)]);
    const chance = Number(match[1]);
    if (sums.has(choice) && chance > 0 && chance < 1) branch ??= edge;
    sums.set(choice, (sums.get(choice) ?? 0) + chance);
  }
  if (branch !== undefined && [...sums.values()].every((sum) => Math.abs(sum - 1) < 0.05)) {
    refuse(
      'The model is stochastic: its edges carry probabilities. Only deterministic models can be read.',
      branch,
    );
  }
}
