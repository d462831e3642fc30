/** The steps of a path: moves into lists and objects. A step that finds nothing gives `undefined`. */
import { isExact } from './exact-number.js';
import { propertyOf, readProperty } from './methods/collections.js';
import type { Evaluate, Scope } from './scope.js';
import type { Site } from './site.js';
import type { PathSegment } from './syntax/tree.js';
import { isNull, isRecord, own, sizeOf, toText } from './values.js';

export interface Step {
  /** The key, unless the step counts from the end. */
  readonly key?: Evaluate<string>;
  /** The key, if it is a constant. */
  readonly name?: string | undefined;
  move(value: unknown, scope: Scope): unknown;
}

export function compileStep(step: PathSegment, site: Site): Step {
  if ('fromEnd' in step) {
    const { fromEnd } = step;
    return {
      move: (value): unknown =>
        Array.isArray(value)
          ? value[value.length - 1 - fromEnd]
          : child(value, fromEnd ? `last-${fromEnd}` : 'last'),
    };
  }
  const evaluate = site.compile(step.key);
  const key: Evaluate<string> = (scope) => toText(evaluate(scope));
  const name = step.key.kind === 'literal' ? toText(step.key.value) : undefined;
  // `.getName` reads the key `name`. `.isPaid` does not read `paid`: it is too likely a key that the system left out.
  const property = step.dotted && name?.startsWith('get') ? propertyOf(name) : undefined;
  const move: Step['move'] = (value, scope) => {
    const found = child(value, key(scope));
    return found === undefined && property ? readProperty(value, property) : found;
  };
  return { key, name, move };
}

export function walk(start: Evaluate, steps: readonly Step[]): Evaluate {
  return (scope) => steps.reduce((value, step) => step.move(value, scope), start(scope));
}

/** The keys of all the steps with dots between, if all are constants. */
export function dottedName(steps: readonly Step[]): string | undefined {
  const names = steps.map(({ name }) => name);
  return names.includes(undefined) ? undefined : names.join('.');
}

function child(value: unknown, key: string): unknown {
  if (isNull(value)) return undefined;
  if (isRecord(value)) return own(value, key);
  if (Array.isArray(value) && /^-?\d+$/.test(key)) return value.at(Number(key));
  const sized = Array.isArray(value) || typeof value === 'string' || isExact(value);
  return sized && (key === 'size' || key === 'length') ? sizeOf(value) : undefined;
}
