import { StateglassError } from '../errors.js';

export const NOUNS = {
  mealy: 'a Mealy machine',
  moore: 'a Moore machine',
  dfa: 'a DFA',
  sevpa: 'a 1-SEVPA',
  'dfa-view': 'a view of DFAs',
  'sevpa-view': 'a view of 1-SEVPAs',
};

type Kind = keyof typeof NOUNS;

export const FINITE: readonly Kind[] = ['mealy', 'moore', 'dfa'];
const STORED: readonly Kind[] = [...FINITE, 'sevpa'];

/** Refuses what is no automaton of one of `kinds`: by default, what is no stored model. */
export function checkKind(given: unknown, kinds = STORED): void {
  const { kind, model } = (given ?? {}) as { kind?: Kind; model?: unknown };
  if (kinds.includes(kind!)) return;
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_ARGUMENT', message);
  };
  if (model) refuse('A model is needed here, and this is a result that holds one. Give its `model`.');
  if (!Object.hasOwn(NOUNS, kind!)) refuse('A model is needed here, such as `await readModel(path)` gives.');
  const stored = kind!.replace('-view', '') as Kind;
  if (kinds.includes(stored)) refuse(`A stored model is needed here. Give \`${stored}.materialize(view)\`.`);
  const wanted = kinds.filter((each) => STORED.includes(each)).map((each) => NOUNS[each]);
  refuse(`This takes ${wanted.join(' or ')}, not ${NOUNS[kind!]}.`);
}
