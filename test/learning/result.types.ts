/** A result that a program builds by hand needs no caveats, and one from a run has them. `tsc` checks this file. */
import {
  type Caveat,
  learn,
  learnDfa,
  type LearnResult,
  type Mealy,
  type Stats,
  type System,
  toHtml,
} from 'stateglass';

declare const model: Mealy;
declare const stats: Stats;
declare const system: System<string, string>;

const byHand: LearnResult<Mealy> = {
  model,
  stats,
  stopped: 'accepted',
  tested: { method: 'eye', resets: 0, inputs: 0 },
};
await toHtml(model, { learning: byHand });

const learned = await learn({ inputs: ['a'], system });
await toHtml(model, { learning: learned });
export const released: LearnResult<Mealy> = learned;
export const caveats: Caveat<string>[] = learned.caveats;
export const numbers: Caveat<number>[] = (await learnDfa({ inputs: [1], accepts: () => true })).caveats;
