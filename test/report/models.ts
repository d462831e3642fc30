import { mealy } from '../../src/automata/index.js';

/** A handshake of `steps` states. As in a real protocol, most transitions loop or close the connection. */
export function protocol(steps: number) {
  const closed = (output: string) => ({ to: 'closed', output });
  const states = Array.from({ length: steps }, (_, step) => [
    `s${step}`,
    {
      'NEXT(a,b)': { to: `s${(step + 1) % steps}`, output: `step ${step}` },
      ping: { to: `s${step}`, output: 'pong' },
      junk: closed('alert'),
      bye: closed('closed'),
    },
  ]);
  const sink = Object.fromEntries(
    ['NEXT(a,b)', 'ping', 'junk', 'bye'].map((input) => [input, closed('closed')]),
  );
  return mealy.from({ initial: 's0', states: { ...Object.fromEntries(states), closed: sink } });
}
