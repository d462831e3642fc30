/** Lays the chosen environment over a project, and keeps for each value the path at which it was written. */
import { StateglassError } from '../errors.js';
import type { Path } from '../expressions/index.js';
import { unknownName } from '../symbols/validate.js';
import type { ProjectData } from './schema.js';
import type { ProgramSpec } from './start/schema.js';

export interface Written<T> {
  readonly value: T;
  readonly at: Path;
}

export interface WrittenEndpoint {
  readonly url: Written<string>;
  readonly driver: string | undefined;
  readonly settings: Written<Readonly<Record<string, unknown>>>;
}

export interface Setting {
  readonly variables: ReadonlyMap<string, Written<unknown>>;
  readonly endpoints: ReadonlyMap<string, WrittenEndpoint>;
  readonly start: readonly Written<ProgramSpec>[];
}

export function applyEnvironment(data: ProjectData, name: string | undefined): Setting {
  const environments = new Map(Object.entries(data.environments ?? {}));
  const layers: Written<Pick<ProjectData, 'variables' | 'endpoints' | 'start'>>[] = [{ value: data, at: [] }];
  if (name !== undefined) {
    const chosen = environments.get(name);
    if (!chosen)
      throw new StateglassError('INVALID_ARGUMENT', unknownName('environment', name, environments.keys()));
    layers.push({ value: chosen, at: ['environments', name] });
  }
  const variables = new Map<string, Written<unknown>>();
  const endpoints = new Map<string, WrittenEndpoint>();
  let start: Written<ProgramSpec>[] = [];
  for (const { value: layer, at } of layers) {
    for (const [key, value] of Object.entries(layer.variables ?? {}))
      variables.set(key, { value, at: [...at, 'variables', key] });
    for (const [key, value] of Object.entries(layer.endpoints ?? {})) {
      const here = [...at, 'endpoints', key];
      if (typeof value === 'string') {
        // A URL alone moves the endpoint, and leaves its settings.
        const rest = endpoints.get(key) ?? { driver: undefined, settings: { value: {}, at: here } };
        endpoints.set(key, { ...rest, url: { value, at: here } });
      } else {
        const { url, driver, ...settings } = value;
        endpoints.set(key, {
          url: { value: url, at: [...here, 'url'] },
          driver,
          settings: { value: settings, at: here },
        });
      }
    }
    if (Array.isArray(layer.start))
      start = layer.start.map((value, index) => ({ value, at: [...at, 'start', index] }));
    else if (layer.start) start = [{ value: layer.start, at: [...at, 'start'] }];
  }
  return { variables, endpoints, start };
}
