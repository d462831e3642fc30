import { systemApp } from '../../src/bots/index.js';

export type Moves = Record<string, Record<string, string>>;

/** A system whose output is the name of its state. An input that `moves` lacks changes nothing. */
export function machine(moves: Moves, divert: (to: string) => string = (to) => to) {
  const initial = Object.keys(moves)[0];
  const log: string[] = [];
  let state = initial;
  const system = {
    reset() {
      state = initial;
      log.push('reset');
    },
    step(input: string) {
      log.push(input);
      return (state = divert(moves[state]?.[input] ?? state));
    },
    cleanup: () => void log.push('cleanup'),
    close: () => void log.push('close'),
  };
  const inputs = [...new Set(Object.values(moves).flatMap(Object.keys))];
  const app = systemApp({ inputs, system, stateOf: (_, outputs) => outputs.at(-1) ?? initial });
  return { app, log, inputs, system };
}

export const SHOP: Moves = {
  entrance: { 'sign in': 'dashboard', look: 'window' },
  window: { 'sign in': 'dashboard' },
  dashboard: { add: 'cart', 'sign out': 'entrance' },
  cart: { pay: 'paid', remove: 'dashboard' },
  paid: {},
};
