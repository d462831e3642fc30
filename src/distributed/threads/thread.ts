/** What runs on each thread of `--threads`: its own import of the user's module. */
import workerpool from 'workerpool';
import { dueErrors, onBackgroundError } from '../../oracles/background.js';
import { fromModule, importModule } from '../../systems/from-module.js';
import { registerTsx } from '../../systems/typescript.js';
import { hostOf } from '../hosting.js';
import type { Host } from '../remote/host.js';
import { toWire, type WireAnswer, type WireError, type WireRequest } from '../remote/wire.js';

let host: Host;
/** The first error in the background. It is the answer to the call under way, and to all later ones. */
let broken: WireError | undefined;
let interrupt: ((error: WireError) => void) | undefined;

onBackgroundError((error) => {
  broken ??= toWire(error);
  interrupt?.(broken);
});

function serve(request: WireRequest): Promise<WireAnswer> {
  return new Promise((resolve) => {
    interrupt = (error) => resolve({ start: 0, outputs: [], cost: { resets: 0, inputs: 0 }, error });
    if (broken) interrupt(broken);
    else void host.serve(request).then(resolve);
  });
}

/** The pool would keep only the text of an error, and not its code. */
const failure = (work: Promise<unknown>): Promise<WireError | undefined> =>
  work.then(dueErrors).then(() => broken, toWire);

async function open(file: string, worker: number): Promise<void> {
  await registerTsx();
  const exported = await importModule(file);
  // The module is this thread's own, so even a system that is a single object is a copy.
  const { system } = exported;
  const isSingle = system !== undefined && typeof system !== 'function';
  host = await hostOf(fromModule(isSingle ? { ...exported, system: () => system } : exported, file), worker);
}

workerpool.worker({
  open: (file: string, worker: number) => failure(open(file, worker)),
  serve,
  end: () => host.end().then(() => broken, toWire),
  close: () => failure(host.close()),
});
