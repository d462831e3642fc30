/** Sets up one copy of the system: its ports and folder, its connections, and the programs of `start`. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Evaluate, Path } from '../expressions/index.js';
import type { MapperSettings } from '../mappers/options.js';
import { Random } from '../random.js';
import type { Locate } from '../symbols/context.js';
import type { Connection, Endpoint } from '../symbols/driver.js';
import { placed, reworded } from '../symbols/placed.js';
import { setVariables, type Variable } from '../symbols/program.js';
import { Query, type Runtime } from '../symbols/query.js';
import type { WorkerSetup } from '../symbols/system.js';
import { systemError } from '../symbols/system-error.js';
import type { ProjectEndpoint } from './endpoints.js';
import type { Plan } from './start/plan.js';
import { freePort } from './start/ports.js';
import { Service } from './start/service.js';

/** How long after closing its connections a program may take to end, in milliseconds. */
const EXIT_DELAY = 200;

/** What all workers of a project are made from. */
export interface WorkerTemplate {
  readonly shared: Pick<Runtime, 'directory' | 'secrets' | 'counters'>;
  readonly seed: number;
  readonly ports: readonly string[];
  readonly needsFolder: boolean;
  readonly variables: readonly Variable[];
  readonly credentials: readonly Evaluate[];
  readonly endpoints: readonly ProjectEndpoint[];
  readonly plans: readonly ((scope: Query) => Plan)[];
  readonly mapper: ((scope: Query) => MapperSettings) | undefined;
  readonly locate: Locate;
  readonly signal: AbortSignal | undefined;
}

export interface ProjectWorker extends WorkerSetup {
  readonly mapper: MapperSettings | undefined;
  /** Whether a program is launched anew for each query. */
  readonly restarts: boolean;
  /** Whether a connection is made to see that a program is ready. */
  readonly probesPort: boolean;
  /** For each program that has ended or is just ending, how it did, with its last lines. */
  reportEnded(): Promise<string[]>;
}

export async function setUpWorker(
  worker: number,
  template: WorkerTemplate,
  tracer: Runtime['tracer'],
): Promise<ProjectWorker> {
  const { shared, variables, locate, signal } = template;
  const given = new Map<string, unknown>([['projectDir', shared.directory]]);
  const connections = new Map<string, Connection>();
  const random = new Random((template.seed + worker * 2 ** 32) % 2 ** 53);
  const runtime = { ...shared, worker, random, given, tracer, connections };
  const services: Service[] = [];
  let folder: string | undefined;
  let mapper: MapperSettings | undefined;
  let used = false;

  const at = async (path: Path, subject: string, work: () => Promise<unknown>): Promise<void> => {
    try {
      await work();
    } catch (thrown) {
      signal?.throwIfAborted();
      throw placed(systemError(thrown, subject), locate, path);
    }
  };

  const bringUp = async (abort: AbortSignal | undefined): Promise<void> => {
    for (const service of services) {
      if (!service.isUp)
        await at(service.plan.at, `The program "${service.name}"`, () => service.start(abort));
    }
  };

  const close = async (): Promise<void> => {
    const closed = await Promise.allSettled(
      [...connections.values()].map(async (connection) => connection.close?.()),
    );
    for (const service of services.toReversed()) await service.stop();
    if (folder !== undefined) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    const failed = closed.find((result) => result.status === 'rejected');
    if (failed) throw systemError(failed.reason, 'Closing an endpoint');
  };

  try {
    for (const name of template.ports) given.set(name, await freePort());
    if (template.needsFolder) given.set('tmpDir', (folder = await mkdtemp(join(tmpdir(), 'stateglass-'))));
    const scope = new Query(runtime, new AbortController().signal);
    setVariables(variables, scope);
    maskKnown(template.credentials, scope);
    const plans = template.plans.map((plan) => plan(scope));
    mapper = template.mapper?.(scope);
    const endpoints: Endpoint[] = [];
    for (const endpoint of template.endpoints) {
      const { name, driver } = endpoint;
      await at(endpoint.at, `The endpoint "${name}"`, async () => {
        const evaluated = endpoint.evaluate(scope);
        endpoints.push(evaluated);
        connections.set(name, await driver.open(evaluated));
      });
    }
    services.push(...plans.map((plan) => new Service(plan, shared.directory, endpoints)));
    await bringUp(signal);
  } catch (thrown) {
    await close().catch(() => undefined);
    throw thrown;
  }

  return {
    runtime,
    variables,
    locate,
    signal,
    close,
    mapper,
    restarts: services.some(({ plan }) => plan.restart),
    probesPort: services.some(({ plan }) => plan.ready?.port !== undefined),
    async reportEnded() {
      if (services.length > 0) await sleep(EXIT_DELAY);
      return services.filter(({ hasDied }) => hasDied).map((service) => service.report());
    },
    async prepare(abort) {
      for (const service of services.toReversed()) if (used && service.plan.restart) await service.stop();
      used = true;
      await bringUp(abort);
    },
    explain(error) {
      const dead = error.code === 'SYSTEM_UNREACHABLE' && services.find((service) => service.hasDied);
      return dead ? reworded(error, (message) => `${message}\n${dead.report()}`, error.cause) : error;
    },
    reportCrashes(incidents) {
      for (const service of services) {
        const crash = service.takeCrash();
        if (!crash) continue;
        const message =
          `The program "${service.name}" of "start" ${incidents.crash(crash.end, crash.lastLines)} It is launched anew for ` +
          'the next query, but answers near the crash may be wrong. Mend the program, or leave out the input that ends it.';
        // Its end may be noticed only in a later query, so no inputs are blamed.
        incidents.add({
          code: 'PROGRAM_CRASHED',
          subject: service.plan.at.join('.'),
          message,
          depth: undefined,
        });
      }
    },
    attachments: () =>
      services.map(({ name, log }) => ({ name: `${name}.log`, mediaType: 'text/plain', content: log })),
  };
}

/** Were a password masked only from its first use on, an output that holds it would depend on earlier queries. */
function maskKnown(credentials: readonly Evaluate[], scope: Query): void {
  for (const credential of credentials) {
    try {
      scope.runtime.secrets.add(credential(scope));
    } catch {
      // It needs what only a query has, and is masked when that has it.
    }
  }
}
