/**
 * A fingerprint says whether stored answers still speak of the same input. It covers the symbol, the symbols that it
 * calls, `reset` and `finally`, and the variables, files and functions that these use. It leaves out where the system
 * is, so that a worker on another machine agrees, and the values of secrets, which a hash would not protect.
 */
import { createHash } from 'node:crypto';
import { isExact } from '../expressions/index.js';
import type { Uses } from '../symbols/context.js';
import type { Program } from '../symbols/program.js';
import { isMapping } from '../symbols/schemas.js';
import type { Secrets } from '../symbols/secrets.js';
import { mentions } from './mentions.js';
import type { Extensions } from './modules.js';
import type { ProjectData } from './schema.js';
import type { ProjectVariable } from './variables.js';

export function fingerprints(
  data: ProjectData,
  program: Program,
  variables: readonly ProjectVariable[],
  extensions: Extensions,
  secrets: Secrets,
): Map<string, string> {
  const code = [extensions.actions, extensions.functions, extensions.matchers].flatMap((table) =>
    Object.entries<unknown>(table),
  );
  const serialize = (value: unknown): string =>
    JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
      if (secrets.names.has(key) && typeof item !== 'object' && mentions(item).size === 0) return null;
      if (isExact(this[key])) return { number: secrets.mask(String(this[key])) };
      if (typeof item === 'function' || typeof item === 'bigint') return String(item);
      return typeof item === 'string' ? secrets.mask(item) : item;
    });
  const hash = (value: unknown): string => {
    const text = serialize(value);
    const used = code
      .filter(([name]) => text.includes(name))
      .map(([, one]) => (isMapping(one) ? one.compile : one));
    return createHash('sha256').update(text).update(serialize(used)).digest('hex').slice(0, 16);
  };

  const ofVariable = new Map<string, string>();
  const ofSymbol = new Map<string, string>();
  const digest = (source: unknown, uses: Uses): string =>
    hash([
      source,
      uses.files,
      [...mentions(source, new Set(uses.variables))].flatMap((name) => ofVariable.get(name) ?? []),
      [...uses.calls.keys()].map(symbol),
    ]);
  const symbol = (name: string): string => {
    if (!ofSymbol.has(name)) {
      const written = data.symbols[name]!;
      const { steps, parameters, output, successOutput, returns } =
        'steps' in written ? written : { steps: written };
      ofSymbol.set(
        name,
        digest({ steps, parameters, output, successOutput, returns }, program.uses.get(name)!),
      );
    }
    return ofSymbol.get(name)!;
  };

  for (const { name, source, uses } of variables)
    if (!secrets.names.has(name)) ofVariable.set(name, digest(source, uses));
  const common = digest([data.reset ?? [], data.finally ?? []], program.commonUses);
  return new Map(
    [...program.inputs].map(([name, input]) => [name, hash([common, symbol(input.symbol), input.args])]),
  );
}
