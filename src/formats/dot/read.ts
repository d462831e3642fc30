import { type Place, StateglassError } from '../../errors.js';
import { assemble } from '../assemble.js';
import { cleanText } from '../decode.js';
import { codecOf } from '../kinds/index.js';
import type { Model } from '../model.js';
import { placeAt, warnAt } from '../place.js';
import { parseGraph } from './graph.js';
import { kindOf } from './kind.js';
import type { Reading, Refuse } from './reading.js';
import { diagramOf, warnOfDirections } from './states.js';
import { isOwnLayout, OWN_CONVENTIONS } from './write.js';

/**
 * Reads a model from DOT as Stateglass, learners and state-machine libraries write it. Inputs and outputs are strings.
 * What had to be guessed is reported with `process.emitWarning`.
 * @param options.file The name that errors and warnings give the text.
 */
export function parseDot(text: string, { file }: { file?: string | undefined } = {}): Model<string, string> {
  const source = cleanText(text);
  const placeOf = (at?: { offset: number }): Place => (at ? placeAt(source, at.offset, file) : { file });
  const refuse: Refuse = (message, at, code = 'INVALID_MODEL') => {
    throw new StateglassError(code, message, { place: placeOf(at) });
  };
  const graph = parseGraph(source, file);
  const guesses: string[] = [];
  const stated = { ...(isOwnLayout(source) && OWN_CONVENTIONS), ...graph.attributes };
  const reading: Reading = { stated, refuse, warn: (message) => guesses.push(message) };
  const diagram = diagramOf(graph, reading);
  warnOfDirections(diagram, reading);
  const drawn = kindOf(diagram, reading);
  const kind = drawn === 'no_outputs' ? 'mealy' : drawn;
  const listing = codecOf(kind).readDot(diagram, reading, drawn);
  const model = assemble(
    { kind, ...listing },
    {
      placeOf: (index) => placeOf(listing.transitions[index ?? -1]),
      nameOf: (state) => diagram.states[state]!.id,
    },
  );
  for (const guess of guesses) warnAt({ file: file ?? 'DOT' }, guess);
  return model;
}
