/**
 * What follows a path in parentheses. With arguments it is one of Java's methods, on JSON values. With none, a function
 * of that name comes first, whether built in or the project's own. No method changes the value that it is called on.
 */
import { didYouMean } from '../../suggest.js';
import { define, orElse, type Definition } from '../definition.js';
import { ExpressionError } from '../errors.js';
import type { Evaluate } from '../scope.js';
import type { Site } from '../site.js';
import { call, type MethodCall, type Node, type NodeOf } from '../syntax/tree.js';
import { isNull, refuse, show } from '../values.js';
import { collectionMethods, getter, propertyOf } from './collections.js';
import type { Method } from './method.js';
import { textMethods } from './text.js';

export const methods: ReadonlyMap<string, Definition<Method>> = new Map(
  Object.entries({ ...textMethods, ...collectionMethods }),
);

/** Functions that are Java's methods too, and would make an empty text of what `?.` did not find. */
const TEXT_FUNCTIONS = ['trim', 'toUpperCase', 'toLowerCase'];

/** `node.root` is the value that `method` is called on. `compileRoot` compiles it. */
export function compileMethod(
  node: NodeOf<'path'> & { root: Node },
  method: MethodCall,
  site: Site,
  compileRoot: () => Evaluate,
): Evaluate {
  const { name, args, offset } = method;
  const definition = methods.get(name) ?? getterNamed(name);
  if (args.length === 0 && (!definition || hasFunction(name, site))) {
    if (!node.optional || !TEXT_FUNCTIONS.includes(name))
      return site.compile(call(name, [node.root], offset));
    const found: Node = { ...node, method: undefined, optional: false };
    return orElse(site.compile(call(name, [found], offset)), undefined);
  }
  if (!definition) {
    const hint =
      didYouMean(name, methods.keys()) || ' A function can follow a path only with empty parentheses.';
    site.fail(`Unknown method "${name}" with arguments.${hint}`, offset);
  }
  const root = compileRoot();
  const bound = definition(method, site);
  return (scope) => {
    const value = root(scope);
    if (!isNull(value)) return bound(scope)(value);
    return node.optional ? undefined : refuse(`${name}() is called on ${show(value)} in ${node.source}.`);
  };
}

function getterNamed(name: string): Definition<Method> | undefined {
  const property = propertyOf(name);
  return property === undefined ? undefined : define([], () => getter(property));
}

/** Whether a function of this name takes one argument. The site tells that only by compiling a call. */
function hasFunction(name: string, site: Site): boolean {
  try {
    site.compile(call(name, [{ kind: 'text', parts: [], offset: 0 }], 0));
    return true;
  } catch (thrown) {
    if (thrown instanceof ExpressionError) return false;
    throw thrown;
  }
}
