/** A result that a program builds by hand needs no caveats, and one from a run has them. `tsc` checks this file. */
import {
  type Caveat,
  type Dfa,
  learn,
  learnDfa,
  type LearnResult,
  learnSevpa,
  type Mealy,
  type Moore,
  type Sevpa,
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

// The declared type of a result keeps the inputs narrow.
declare const clock: System<'tick', number>;
export const mealy: LearnResult<Mealy<'tick', number>> = await learn({ inputs: ['tick'], system: clock });
export const moore: LearnResult<Moore<'tick', number | undefined>> = await learn({
  inputs: ['tick'],
  system: clock,
  kind: 'moore',
});
export const dfa: LearnResult<Dfa<'a' | 'b'>> = await learnDfa({ inputs: ['a', 'b'], accepts: () => true });
export const sevpa: LearnResult<Sevpa<'(' | ')' | 'x'>> = await learnSevpa({
  alphabet: { call: ['('], return: [')'], internal: ['x'] },
  accepts: () => true,
});
