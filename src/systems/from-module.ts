import { Console } from 'node:console';
import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Alphabet } from '../automata/alphabet.js';
import { NestedAlphabet } from '../automata/sevpa/alphabet.js';
import { messageOf, type Place, StateglassError } from '../errors.js';
import { fileError } from '../file-error.js';
import { during, tracked } from '../oracles/background.js';
import type { System, SystemSource } from '../oracles/system.js';
import { systemError } from '../oracles/system-runner.js';
import { importFile, typeScriptAdvice } from './typescript.js';
import type { Acceptor, Reactive, BlackBox } from './black-box.js';

type Exports = Readonly<Record<string, unknown>>;

/** What a user's module exports, by name or as the members of its default export. */
export async function importModule(file: string): Promise<Exports> {
  await access(file).catch((cause: unknown) => Promise.reject(fileError(file, 'read', cause)));
  globalThis.console = new Console(process.stderr); // what the module logs must not end up in the result
  const url = pathToFileURL(file).href;
  try {
    const exported = await importFile(url);
    return { ...(Object(exported.default) as Exports), ...exported };
  } catch (cause) {
    const reason = typeScriptAdvice(cause) ?? messageOf(cause);
    throw new StateglassError('INVALID_FILE', `The module cannot be loaded: ${reason}`, {
      place: placeInStack(cause, url, file),
      cause,
    });
  }
}

export function fromModule(exported: Exports, file: string): BlackBox {
  const refuse = (message: string): never => {
    throw new StateglassError('INVALID_FILE', message, { place: { file } });
  };
  const { inputs, system } = exported;
  const alphabet = exported.alphabet as Acceptor['alphabet'];
  const judge = exported.accepts as Acceptor['accepts'];
  const accepts: typeof judge | undefined =
    typeof judge === 'function' ? (word) => during(word, () => judge(word)) : undefined;
  const defaults = Object(exported.learn) as Exports;
  try {
    if (Array.isArray(inputs) && system !== undefined) {
      const source = system as SystemSource<unknown, unknown>;
      return {
        kind: 'reactive',
        inputs: new Alphabet(inputs).symbols,
        system: maker(source, refuse),
        defaults,
      };
    }
    if (accepts && alphabet !== undefined) {
      return { kind: 'acceptor', inputs: new NestedAlphabet(alphabet).symbols, alphabet, accepts, defaults };
    }
    if (accepts && Array.isArray(inputs)) {
      return { kind: 'acceptor', inputs: new Alphabet(inputs).symbols, accepts, defaults };
    }
  } catch (error) {
    if (!(error instanceof StateglassError)) throw error;
    throw new StateglassError(error.code, error.message, { place: { file } });
  }
  const names = Object.keys(exported).filter((name) => name !== 'default');
  return refuse(
    'A module must export the array "inputs" and "system", or the function "accepts" with "inputs" or "alphabet". ' +
      `This one exports ${names.join(', ') || 'nothing'}.`,
  );
}

function maker(
  source: SystemSource<unknown, unknown>,
  refuse: (message: string) => never,
): Reactive['system'] {
  return async (worker) => {
    if (worker > 0 && typeof source !== 'function') {
      refuse(
        'To run several copies, export "system" as a function that makes one: (worker) => ({ reset, step }).',
      );
    }
    let system: System<unknown, unknown> | undefined;
    try {
      system = typeof source === 'function' ? await source(worker) : source;
    } catch (error) {
      throw systemError(error, 'start');
    }
    if (typeof system?.reset === 'function' && typeof system.step === 'function') return tracked(system);
    return refuse('"system" must have the methods reset() and step(input).');
  };
}

function placeInStack(thrown: unknown, url: string, file: string): Place {
  const [, after = ''] = (thrown instanceof Error ? (thrown.stack ?? '') : '').split(`${url}:`);
  const match = /^(\d+):(\d+)/.exec(after);
  return match ? { file, line: Number(match[1]), column: Number(match[2]) } : { file };
}
