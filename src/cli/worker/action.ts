import { hostOf, signatureOf } from '../../distributed/hosting.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import type { SystemFlags } from '../systems/flags.js';
import { openSystem } from '../systems/open.js';
import { loadQueuePackages } from '../workers.js';

interface Flags extends SystemFlags {
  readonly queue: string;
  readonly parallel?: number;
}

export const action: Action<[string | undefined], Flags> = async (session, [path], flags) => {
  const copies = flags.parallel ?? 1;
  const { box } = await openSystem(session, { command: 'worker', path }, flags);
  await loadQueuePackages();
  const { work } = await import('../../distributed/queue/work.js');
  const queries = await work(flags.queue, {
    has: signatureOf(box),
    open: (worker) => hostOf(box, worker),
    copies,
    signal: session.signal,
    say: (message) => session.say(message),
  });
  session.printJson({ queries });
  return EXIT.interrupted;
};
