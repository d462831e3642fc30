import { hostOf, needsOf } from '../crew/hosting.js';
import { loadQueuePackages } from '../crew/open.js';
import type { Action } from '../define.js';
import { EXIT } from '../exit.js';
import { openSystem } from '../systems/open.js';
import type { SystemFlags } from '../systems/subject.js';

interface Flags extends SystemFlags {
  readonly queue: string;
  readonly parallel?: number;
}

export const action: Action<[string], Flags> = async (session, [path], flags) => {
  const copies = flags.parallel ?? 1;
  const subject = await openSystem(session, path, flags);
  await loadQueuePackages();
  const { work } = await import('../../oracles/queue/work.js');
  const queries = await work(flags.queue, {
    has: needsOf(subject),
    open: (worker) => hostOf(subject, worker),
    copies,
    signal: session.signal,
    say: (message) => session.say(message),
  });
  session.printJson({ queries });
  return EXIT.interrupted;
};
