import { loadProject } from '../../project/index.js';
import type { Reactive } from '../../systems/black-box.js';
import type { Session } from '../session.js';
import type { SystemFlags } from './flags.js';
import { traceLine } from './trace.js';

export async function fromProject(session: Session, file: string, flags: SystemFlags): Promise<Reactive> {
  const { environment, seed, set: variables, verbose } = flags;
  const { inputs, system, mask, ...defaults } = await loadProject(file, {
    environment,
    seed,
    variables,
    settings: flags.headed ? { web: { headed: true } } : undefined,
    signal: session.signal,
    trace: ({ depth, kind, text }) => {
      if (kind !== 'echo' && (!verbose || kind === 'output')) return;
      session.say(traceLine({ depth, kind, text }));
    },
  });
  session.addMask(mask);
  return { kind: 'reactive', inputs, system, defaults };
}
