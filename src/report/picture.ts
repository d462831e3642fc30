/** How each kind of model is drawn. */
import { VERDICTS, outputsOf } from '../automata/behaviour.js';
import { checkKind } from '../automata/check-kind.js';
import { type AnyModel, applyByKind, type ByKind, KINDS } from '../automata/kinds.js';
import type { Machine } from '../automata/machine.js';
import type { Sevpa } from '../automata/sevpa/sevpa.js';
import { forEachBracket } from '../automata/sevpa/table.js';
import { textOf } from '../automata/text.js';
import { hasNoOutputs } from '../formats/no-outputs.js';
import type { Content } from './content.js';
import type { Diagram } from './drawing/diagram.js';

interface Picture {
  readonly diagram: Diagram;
  /** How to read it, where that is not obvious. */
  readonly legend: Content['facts'];
}

const PICTURES: ByKind<Picture> = {
  mealy: machinePicture,
  moore: machinePicture,
  dfa: machinePicture,
  sevpa: sevpaPicture,
};

export function pictureOf(model: AnyModel): Picture {
  checkKind(model);
  return applyByKind(PICTURES, model);
}

function machinePicture(model: Machine<unknown, unknown>): Picture {
  const { size, initial, table } = model;
  const { outputsOn } = KINDS[model.kind];
  const diagram = {
    outputsOn,
    size,
    initial,
    inputs: model.inputs.map(textOf),
    outputs: outputsOf(model).map(textOf),
    next: [...table.next],
    out: outputsOn === 'transitions' ? [...table.out] : [],
    label: outputsOn === 'transitions' ? [] : [...table.label],
  };
  if (hasNoOutputs(model))
    return { diagram: { ...diagram, outputsOn: 'none', outputs: [], out: [] }, legend: [] };
  return { diagram, legend: [] };
}

/** A call, any well-matched word that leads to location 2, and a return are drawn as one input: `call ‹2› return`. */
function sevpaPicture(model: Sevpa<unknown>): Picture {
  const { alphabet, steps, size, initial } = model;
  const names = model.inputs.map(textOf);
  const locations = [...Array(size).keys()];
  const columns = alphabet.internal.map((_, symbol) => ({
    name: names[symbol]!,
    step: (from: number) => steps.internal(from, symbol),
  }));
  forEachBracket(alphabet, (call, ret) => {
    for (const inside of locations) {
      columns.push({
        name: `${names[call]} ‹${inside}› ${names[ret]}`,
        step: (from) => steps.nested(from, call, inside, ret),
      });
    }
  });
  const diagram: Diagram = {
    outputsOn: 'none',
    size,
    initial,
    inputs: columns.map(({ name }) => name),
    outputs: VERDICTS,
    next: locations.flatMap((from) => columns.map(({ step }) => step(from))),
    out: [],
    label: locations.map((location) => Number(model.isAccepting(location))),
  };
  const nested = 'The input "a ‹2› b" is the call a, any word that leads to state 2, and the return b.';
  return { diagram, legend: [['Nested words', nested]] };
}
