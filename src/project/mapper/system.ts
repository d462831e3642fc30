import { StateglassError } from '../../errors.js';
import { FINISH, type Finishing } from '../../mappers/finish.js';
import type { MapperSettings } from '../../mappers/options.js';
import { MapperSystem } from '../../mappers/system.js';
import { reworded } from '../../symbols/placed.js';
import type { SymbolSystem } from '../../symbols/system.js';
import type { ProjectWorker } from '../worker.js';

const PROBED =
  'If the mapper accepts a single connection, "ready: { port }" uses that up. Wait with "ready: { log }" in its place.';

/** `around`, the system of the rest of the project, with its inputs answered by the mapper. */
export function withMapper(
  around: SymbolSystem,
  settings: MapperSettings,
  place: ProjectWorker,
): SymbolSystem & Finishing {
  const { worker, tracer, secrets } = place.runtime;
  const mapper = new MapperSystem(settings, worker, {
    signal: place.signal,
    mask: secrets.mask,
    trace:
      tracer &&
      ((kind, text) => {
        tracer.add({ worker, depth: 0, kind, text });
        tracer.flush();
      }),
  });
  const isConnected = 'port' in settings.target;
  let hasAnswered = false;

  /** A mapper on a socket may be a program of `start`, which has its stderr. */
  const explain = async (thrown: unknown): Promise<never> => {
    if (!(thrown instanceof StateglassError)) throw thrown;
    const ended = isConnected ? await place.reportEnded() : [];
    if (isConnected && place.probesPort && !hasAnswered) ended.push(PROBED);
    throw reworded(thrown, (message) => secrets.mask([message, ...ended].join('\n')), undefined);
  };
  const finish = (): Promise<void> => mapper[FINISH]().catch(explain);

  return {
    ...around,
    async reset() {
      if (isConnected && place.restarts) await finish();
      await around.reset();
      await mapper.reset().catch(explain);
    },
    async step(input) {
      const output = await mapper.step(input).catch(explain);
      hasAnswered = true;
      return output;
    },
    [FINISH]: finish,
    close: () =>
      mapper
        .close()
        .catch(explain)
        .finally(() => around.close()),
  };
}
