/** Finds who carries out a step: an action of the language itself, or that of an endpoint's driver. */
import { ExpressionError, type Path } from '../expressions/index.js';
import type { Action } from './action.js';
import type { Driver } from './driver.js';
import { unknownName } from './validate.js';

/** An endpoint, as far as it is known before any worker exists. */
export interface DeclaredEndpoint {
  readonly name: string;
  readonly driver: Driver;
  readonly settings: Readonly<Record<string, unknown>>;
}

export interface Provider {
  readonly action: Action;
  readonly endpoint?: DeclaredEndpoint;
}

const lastResorts = new WeakSet<object>();

/** Marks an action that a step without `endpoint` means only if no other action of that name takes its arguments. */
export function asLastResort<A extends object>(action: A): A {
  lastResorts.add(action);
  return action;
}

export class Registry {
  readonly #providers = new Map<string, Provider[]>();
  readonly endpoints: readonly DeclaredEndpoint[];

  constructor(actions: Readonly<Record<string, Action>>, endpoints: readonly DeclaredEndpoint[]) {
    this.endpoints = endpoints;
    for (const [key, action] of Object.entries(actions)) this.#providers.set(key, [{ action }]);
    for (const endpoint of endpoints) {
      for (const [key, action] of Object.entries(endpoint.driver.actions)) {
        if (action.serves?.(endpoint.settings) === false) continue;
        this.#providers.set(key, [...this.providers(key), { action, endpoint }]);
      }
    }
  }

  keys(): string[] {
    return [...this.#providers.keys()];
  }

  /** The one that needs no endpoint comes first. */
  providers(key: string): readonly Provider[] {
    return this.#providers.get(key) ?? [];
  }

  /** The provider of `key` at the endpoint `name`. */
  named(key: string, name: string, at: Path): Provider {
    const provider = this.providers(key).find(({ endpoint }) => endpoint?.name === name);
    if (provider) return provider;
    const names = this.endpoints.map((endpoint) => endpoint.name);
    if (!names.includes(name)) throw new ExpressionError(unknownName('endpoint', name, names), at);
    throw new ExpressionError(`The endpoint "${name}" has no action "${key}".`, at);
  }

  /** The provider of a step that names no endpoint. Where there are several, those that take `args` are left. */
  implied(key: string, args: unknown, at: Path): Provider {
    const offered = this.providers(key);
    if (offered.length === 1) return offered[0]!;
    const fits = ({ action }: Provider): boolean => action.schema.safeParse(args).success;
    const usual = offered.filter(({ action }) => !lastResorts.has(action));
    const all = usual.some(fits) || (usual.length > 0 && !offered.some(fits)) ? usual : offered;
    const fitting = all.filter(fits);
    const [first = all[0]!] = fitting;
    const alike = all.every(({ action }) => action === first.action);
    if (!first.endpoint || fitting.length === 1 || (fitting.length === 0 && alike)) return first;
    const names = (fitting.length > 0 ? fitting : all).map(({ endpoint }) => endpoint!.name);
    throw new ExpressionError(
      `Several endpoints have "${key}": ${names.join(', ')}. Add "endpoint: ${names[0]}".`,
      at,
    );
  }
}
