/** The learner's end of a link. Since a request holds its whole word, a run that is lost starts again anywhere. */
import { NONE } from '../../automata/table.js';
import { decodeValue } from '../../automata/values.js';
import { StateglassError } from '../../errors.js';
import { portable } from '../../oracles/portable.js';
import { wait } from '../../oracles/routine.js';
import { RunError } from '../../oracles/run-error.js';
import type { Answer, Request, Runner, RunnerContext } from '../../oracles/runner.js';
import { fromWire, type Link, type WireRequest } from './wire.js';

/** If so many workers die on one word, it is probably the cause. */
const MOST_LOSSES = 20;

export function remoteRunner(link: Link, context: RunnerContext): Runner {
  const { inputs, outputs, spend, cost, halt, onIncident } = context;
  const names: unknown[] = [];

  const encode = ({ word, expected, known }: Request, from: number): WireRequest => {
    const judged = word.at(-1) === inputs.size;
    return {
      word: (judged ? word.slice(0, -1) : word).map(
        (input) => (names[input] ??= portable(inputs.symbols[input], 'input')),
      ),
      judged,
      expected: expected
        .slice(from)
        .map((output) => (output === NONE ? [] : [portable(outputs.values[output], 'output')])),
      from,
      known,
    };
  };

  async function run(request: Request): Promise<Answer> {
    const lost = (reason: StateglassError): RunError =>
      new RunError(reason, { phase: 'request', word: [...request.word], previous: [] }, inputs);
    for (let losses = 0; losses < MOST_LOSSES; losses++) {
      const from = losses === 0 ? request.from : 0;
      // The budget must cover all that the request may take. What it did take is known only afterwards.
      const most = { resets: from === 0 ? 1 : 0, inputs: request.word.length - from };
      if (!spend(most.resets, most.inputs)) return { start: 0, outputs: [] };
      const answer = await link.send(encode(request, from)).catch((error: unknown) => {
        throw error instanceof StateglassError ? lost(error) : error;
      });
      if (!answer && halt.aborted) return { start: 0, outputs: [] };
      cost.resets += (answer?.cost.resets ?? 0) - most.resets;
      cost.inputs += (answer?.cost.inputs ?? 0) - most.inputs;
      for (const { word, ...incident } of answer?.incidents ?? []) {
        onIncident({ ...incident, word: word && inputs.encode(word.map((input) => decodeValue(input))) });
      }
      if (answer?.error) throw fromWire(answer.error, inputs);
      if (answer)
        return { start: answer.start, outputs: answer.outputs.map((output) => decodeValue(output)) };
    }
    const message = `One query was lost with its worker ${MOST_LOSSES} times in a row.`;
    throw lost(new StateglassError('SYSTEM_ERROR', message));
  }

  return {
    run: (request) => wait(run(request)),
    end: () => wait(link.end()),
    close: () => wait(link.close()),
  };
}
