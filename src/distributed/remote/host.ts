/** The system's end of a link: one copy of the system, which serves one request at a time. */
import type { Alphabet } from '../../automata/alphabet.js';
import { Interner } from '../../automata/interner.js';
import { NONE } from '../../automata/table.js';
import { decodeValue } from '../../automata/values.js';
import type { PlacedIncident } from '../../oracles/incidents.js';
import { Meter } from '../../oracles/meter.js';
import { portable } from '../../oracles/portable.js';
import { drive } from '../../oracles/routine.js';
import type { Runner, RunnerContext, RunnerSource } from '../../oracles/runner.js';
import { toWire, type WireAnswer, type WireIncident, type WireRequest, wordFromWire } from './wire.js';

export class Host {
  readonly #runner: Runner;
  readonly #context: RunnerContext;
  readonly #incidents: WireIncident[];

  private constructor(runner: Runner, context: RunnerContext, incidents: WireIncident[]) {
    this.#runner = runner;
    this.#context = context;
    this.#incidents = incidents;
  }

  /** Starts the copy with the given number. */
  static async open(runners: RunnerSource, inputs: Alphabet<unknown>, worker: number): Promise<Host> {
    const { spend, cost, halt, clock } = new Meter();
    const incidents: WireIncident[] = [];
    const onIncident = ({ word, ...incident }: PlacedIncident): void =>
      void incidents.push({
        ...incident,
        word: word && inputs.decode(word).map((input) => portable(input, 'input')),
      });
    const context = { inputs, outputs: new Interner<unknown>(), spend, cost, halt, clock, onIncident };
    return new Host(await runners(context, worker), context, incidents);
  }

  /** Never rejects: an error is part of the answer. */
  async serve({ word, judged, expected, from, known }: WireRequest): Promise<WireAnswer> {
    const { inputs, outputs, cost } = this.#context;
    cost.resets = cost.inputs = 0;
    try {
      const numbers = wordFromWire({ word, judged }, inputs);
      const ids = numbers.map((_, i) => {
        const output = expected[i - from] ?? [];
        return output.length === 0 ? NONE : outputs.intern(decodeValue(output[0]));
      });
      const answer = await drive(this.#runner.run({ word: numbers, expected: ids, from, known }));
      const given = answer.outputs.map((output) => portable(output, 'output'));
      return { start: answer.start, outputs: given, cost: { ...cost }, incidents: this.#incidents.splice(0) };
    } catch (error) {
      return { start: 0, outputs: [], cost: { ...cost }, error: toWire(error, inputs) };
    }
  }

  async end(): Promise<void> {
    await drive(this.#runner.end());
  }

  async close(): Promise<void> {
    try {
      await this.end();
    } finally {
      await drive(this.#runner.close());
    }
  }
}
