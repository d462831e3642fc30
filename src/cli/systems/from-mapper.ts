import { refuseArgument } from '../../errors.js';
import { checkInputs, settingsOf } from '../../mappers/options.js';
import { MapperSystem } from '../../mappers/system.js';
import type { Reactive } from '../../systems/black-box.js';
import type { Session } from '../session.js';
import type { SystemFlags } from './flags.js';
import { traceLine } from './trace.js';
import { splitInputs } from './word.js';

/** The mapper that the flags name. Without `--inputs`, it has the `implied` ones. */
export function fromMapper(session: Session, flags: SystemFlags, implied: readonly string[] = []): Reactive {
  const { exec, connect, reset, resetAnswers, timeout, verbose } = flags;
  const settings = settingsOf({
    exec,
    connect,
    reset,
    resetAnswers: resetAnswers && resetAnswers === 'yes',
    timeout: timeout && timeout * 1000,
  });
  const inputs = flags.inputs?.flatMap(splitInputs) ?? [...new Set(implied)];
  if (inputs.length === 0) refuseArgument("Name the mapper's inputs, as in --inputs open,read,close.");
  checkInputs(inputs, settings.reset);
  const trace = (kind: string, text: string): void => session.say(traceLine({ depth: 0, kind, text }));
  const hooks = { signal: session.signal, trace: verbose ? trace : undefined };
  const system: Reactive['system'] = (worker) => Promise.resolve(new MapperSystem(settings, worker, hooks));
  return { kind: 'reactive', inputs, system };
}

/** The address, or the first word of the command that looks like a script, or else the program. */
export function mapperName({ exec, connect }: SystemFlags): string {
  const { target } = settingsOf({ exec, connect });
  if ('port' in target) return `${target.host}:${target.port}`;
  return target.command.find((word) => /^[^-\s]\S*\.[a-z]+$/.test(word)) ?? target.command[0]!;
}
