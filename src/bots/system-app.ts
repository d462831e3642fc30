import { textOf } from '../automata/text.js';
import type { System } from '../oracles/system.js';
import type { App } from './app.js';

export interface SystemAppOptions<I, O> {
  readonly inputs: readonly I[];
  readonly system: System<I, O>;
  /** Names the state after these inputs and outputs, which start at the reset. Default: the last output. */
  readonly stateOf?: ((inputs: readonly I[], outputs: readonly O[]) => string) | undefined;
}

/**
 * A system as an app. Its actions are its inputs, each with its own name as label and op, and its screen shows the last
 * output. `restart` is a reset, `back` a reset and all inputs but the last, and `reload` does nothing.
 */
export function systemApp<I, O>({
  inputs,
  system,
  stateOf,
}: SystemAppOptions<I, O>): App & { close(): Promise<void> } {
  const controls = inputs.map((input, index) => ({
    key: String(index),
    op: textOf(input),
    label: textOf(input),
  }));
  let run: { word: I[]; outputs: O[] } | undefined;

  const end = async (): Promise<void> => {
    if (!run) return;
    run = undefined;
    await system.cleanup?.();
  };
  const step = async (input: I): Promise<void> => {
    run!.outputs.push(await system.step(input));
    run!.word.push(input);
  };
  const replay = async (word: readonly I[]): Promise<void> => {
    await end();
    run = { word: [], outputs: [] };
    await system.reset();
    for (const input of word) await step(input);
  };

  return {
    async look() {
      if (!run) await replay([]);
      const { word, outputs } = run!;
      const text = word.length > 0 ? textOf(outputs.at(-1)) : '';
      const key = stateOf?.(word, outputs) ?? (word.length > 0 ? `/ ${text}` : '');
      return { key, title: word.length > 0 ? text : 'start', text, hints: stateOf && key, controls };
    },
    async perform(control) {
      await step(inputs[control]!);
      return true;
    },
    async platform(action) {
      const word = run?.word ?? [];
      if (action === 'back' && word.length === 0) return false;
      if (action !== 'reload') await replay(action === 'back' ? word.slice(0, -1) : []);
      return true;
    },
    close: () => end().finally(() => system.close?.()),
  };
}
