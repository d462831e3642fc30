/** The caveats that follow from a model alone. They are found on the smallest Mealy machine that behaves like it. */
import type { Caveat } from '../../caveat.js';
import { accessTree, wordTo } from '../access.js';
import { behaviourOf } from '../behaviour.js';
import { type AnyModel, isAcceptor } from '../kinds.js';
import type { Mealy } from '../mealy.js';
import { minimize } from '../operations.js';
import { deadStatesOf, isIdle } from '../self-loops.js';
import { some, textOf } from '../text.js';
import { languageCaveats, unusedInputCaveats } from './language.js';
import { type Answer, answersIn, isSuccess } from './statuses.js';

/** Where an input ends in `Ok` with one of these, the project expects a refusal. A 404 is more often a wrong path. */
const REFUSALS = new Set([400, 401, 403, 409, 422]);
const MOST_NAMED = 12;

interface Survey<I> {
  readonly machine: Mealy<I, unknown>;
  /** By input, its answers in the live states. */
  readonly answers: readonly (readonly Answer[])[];
}

/** Whether the model is so empty that a test against it, or a pattern checked on it, means little. */
export function emptinessCaveats<I>(model: AnyModel<I>): Caveat<I>[] {
  return isAcceptor(model) ? languageCaveats(model) : emptiness(surveyOf(behaviourOf(model)));
}

/**
 * All caveats of a learned model. That something never happens says little of a model that is not `isSettled`, as when
 * a budget ran out early. Such a model gets only the caveats about what does happen.
 */
export function modelCaveats<I>(model: AnyModel<I>, isSettled: boolean): Caveat<I>[] {
  if (isAcceptor(model)) {
    if (!isSettled) return [];
    const trivial = languageCaveats(model);
    return trivial.length === 0 && model.kind === 'dfa' ? unusedInputCaveats(model) : trivial;
  }
  const survey = surveyOf(behaviourOf(model));
  if (!isSettled) return serverErrors(survey);
  const idle = survey.answers.flat().every(({ isFailure }) => isFailure) ? [] : idleInputs(survey);
  return [...emptiness(survey), ...idle, ...serverErrors(survey)];
}

function surveyOf<I>(behaviour: Mealy<I, unknown>): Survey<I> {
  const machine = minimize(behaviour);
  const { table, outputs } = machine;
  // A sink in which everything succeeds is still at work.
  const live = deadStatesOf(table).flatMap((isDead, state) =>
    isDead && !isSuccess(outputs[table.out[state * table.inputCount]!]) ? [] : [state],
  );
  return { machine, answers: answersIn(machine, live) };
}

function emptiness<I>({ machine, answers }: Survey<I>): Caveat<I>[] {
  const all = answers.flat();
  const caveats: Caveat<I>[] = [];
  if (all.length > 0 && all.every(({ isFailure }) => isFailure)) {
    const message =
      `No input ever succeeded: each answer was ${outputsText(machine, all)}. Probably the address, the base path ` +
      'or the login is wrong. Try one input with `stateglass run`; on a project, --verbose shows what is sent.';
    caveats.push({ code: 'NEVER_SUCCEEDED', message, inputs: [...machine.inputs] });
  }
  if (machine.size === 1) {
    const message =
      'The model has a single state: no answer depends on earlier inputs. Probably the inputs do not reach the ' +
      'system, the outputs hide what changes, or no test found the way in. Try a word that should change ' +
      'something with `stateglass run`, and if it does, learn with it as --example (or examples).';
    caveats.push({ code: 'SINGLE_STATE', message });
  }
  return caveats;
}

/** An input that fails but changes the state, as a wrong password may, has done its work and is not named. */
function idleInputs<I>({ machine, answers }: Survey<I>): Caveat<I>[] {
  const [failing, ineffective]: [number[], number[]] = [[], []];
  answers.forEach((own, input) => {
    if (!isIdle(machine.table, input)) return;
    if (own.every(({ isFailure }) => isFailure)) failing.push(input);
    else if (own.length === 1 && !REFUSALS.has(own[0]!.status!)) ineffective.push(input);
  });

  const caveats: Caveat<I>[] = [];
  if (failing.length > 0) {
    const inputs = machine.alphabet.decode(failing);
    const given = failing.flatMap((input) => answers[input]!);
    const message =
      `${some(inputs, MOST_NAMED)} never succeeded: each answer was ${outputsText(machine, given)}. Probably a ` +
      'request is wrong, or no test found the steps that must come first. Try a word that should succeed with ' +
      '`stateglass run`, and if it does, learn with it as --example (or examples). If a refusal is the right ' +
      'answer, have a project expect it, with successOutput: ${status}.';
    caveats.push({ code: 'NEVER_SUCCEEDED', message, inputs });
  }
  // With a single state this holds of every input, and has been said.
  if (ineffective.length > 0 && machine.size > 1) {
    const inputs = machine.alphabet.decode(ineffective);
    const message =
      `${some(inputs, MOST_NAMED)} never had any effect: always the same output, and no change of state. If an ` +
      'effect is meant, the model probably lacks the states that show it, such as those behind a limit. Learn ' +
      'with a word that shows it as --example (or examples), or with more --patience. Leave out an input that ' +
      'is meant to do nothing.';
    caveats.push({ code: 'NO_EFFECT', message, inputs });
  }
  return caveats;
}

function serverErrors<I>({ machine }: Survey<I>): Caveat<I>[] {
  const { table, alphabet } = machine;
  const tree = accessTree(table);
  // Dead states count here: a server that has crashed may answer 500 to all that follows.
  const errors = answersIn(machine, tree.order).map(
    (own) => new Set(own.filter(({ status = 0 }) => status >= 500).map(({ output }) => output)),
  );
  for (const state of tree.order) {
    const input = errors.findIndex((own, input) => own.has(table.out[state * table.inputCount + input]!));
    if (input === -1) continue;
    const inputs = alphabet.decode([...wordTo(tree, state), input]);
    const others = machine.inputs.filter((_, other) => other !== input && errors[other]!.size > 0);
    const message =
      `The model has a server error. Its shortest trace is ${inputs.map(textOf).join(', ')} / ` +
      `${textOf(machine.run(inputs).at(-1))}.${others.length > 0 ? ` Other inputs that get one: ${some(others)}.` : ''} The cause is ` +
      "probably a bug in the system. Send the word with `stateglass run`, and read the server's log.";
    return [{ code: 'SERVER_ERROR', message, inputs }];
  }
  return [];
}

function outputsText({ outputs }: Mealy<unknown, unknown>, answers: readonly Answer[]): string {
  const distinct = [...new Set(answers.map(({ output }) => outputs[output]))];
  return distinct.length === 1 ? textOf(distinct[0]) : `one of ${some(distinct, 4)}`;
}
