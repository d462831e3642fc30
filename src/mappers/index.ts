/** A mapper is a program in any language that turns each input, a line, into an output, a line. */
import type { System } from '../oracles/system.js';
import { type MapperOptions, settingsOf } from './options.js';
import { MapperSystem } from './system.js';

export type { MapperOptions };

/**
 * The `system` for `learn`, `testConformance` or `checkSystem` that talks to a mapper. Each worker keeps one process or
 * one connection, from its first reset until it is closed.
 */
export function mapper(options: MapperOptions): (worker?: number) => System<string, string> {
  const settings = settingsOf(options);
  return (worker = 0) => new MapperSystem(settings, worker);
}
