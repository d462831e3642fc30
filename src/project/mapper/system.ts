import { StateglassError } from '../../errors.js';
import { slow } from '../../mappers/failures.js';
import { FINISH, type Finishing } from '../../mappers/finish.js';
import type { MapperSettings } from '../../mappers/options.js';
import { MapperSystem } from '../../mappers/system.js';
import { reworded } from '../../symbols/placed.js';
import type { SymbolSystem } from '../../symbols/system.js';
import type { ProjectWorker } from '../worker.js';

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

  /** A mapper on a socket may be a program of `start`, which has its stderr. */
  const explain = async (thrown: unknown): Promise<never> => {
    if (!(thrown instanceof StateglassError)) throw thrown;
    const ended = isConnected ? await place.reportEnded() : [];
    const error = reworded(thrown, (message) => secrets.mask([message, ...ended].join('\n')), undefined);
    throw 'isSlow' in thrown ? slow(error) : error;
  };
  const finish = (): Promise<void> => mapper[FINISH]().catch(explain);

  return {
    ...around,
    async reset() {
      if (isConnected && place.restarts) await finish();
      await around.reset();
      await mapper.reset().catch(explain);
    },
    step: (input) => mapper.step(input).catch(explain),
    [FINISH]: finish,
    close: () =>
      mapper
        .close()
        .catch(explain)
        .finally(() => around.close()),
  };
}
