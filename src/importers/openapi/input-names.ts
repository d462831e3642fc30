/** A short name for each operation. It depends on the whole document, so `--only` changes none. */
import { Names } from '../names.js';
import { camelCase, wordsOf } from '../words.js';

/** A name is looked for within the first length, and then within the second. */
const LENGTHS = [30, 40] as const;
/** One word in any case, or words in lower case with one sign between them. */
const PLAIN = /^\p{L}[\p{L}\p{N}]*$|^\p{Ll}[\p{L}\p{N}]*(?:[_.-][\p{Ll}\p{N}][\p{L}\p{N}]*)*$/u;
const FILLER = /^(controller|api|rest|v\d+|a|an|the|authenticated)$/;

interface Unnamed {
  readonly id: string | undefined;
  readonly method: string;
  readonly path: string;
}

/** An operation takes the first of its candidates that no other one wants at the same time. */
export function inputNamesOf(operations: readonly Unnamed[]): string[] {
  const names = new Names();
  const given = operations.map(({ id }) => {
    const name = id?.replace(/\s+/g, '_') ?? '';
    return name.length <= LENGTHS[0] && PLAIN.test(name) ? names.takeAsItIs(name) : undefined;
  });
  const taken = new Set(given);
  const candidates = operations.map((one, index) => (given[index] ? [] : candidatesOf(one)));
  for (let round = 0; candidates.some((own, index) => !given[index] && round < own.length); round++) {
    const wanted = candidates.map((own, index) => (given[index] ? undefined : own[round]));
    const counts = new Map<string | undefined, number>();
    for (const name of wanted) counts.set(name, (counts.get(name) ?? 0) + 1);
    wanted.forEach((name, index) => {
      if (name !== undefined && counts.get(name) === 1 && !taken.has(name))
        taken.add((given[index] = names.takeAsItIs(name)));
    });
  }
  return given.map(
    (name, index) =>
      name ?? names.takeAsItIs(candidates[index]![0] ?? operations[index]!.method.toLowerCase()),
  );
}

function candidatesOf(operation: Unnamed): string[] {
  const all = new Set([...fromId(operation), ...fromRoute(operation)].filter((name) => /^\p{L}/u.test(name)));
  return [...new Set(LENGTHS.flatMap((length) => [...all].filter((name) => name.length <= length)))];
}

function fromId({ id, method, path }: Unnamed): string[] {
  if (!id) return [];
  // FastAPI appends the path and the method to the name of the function.
  const route = `${path.replace(/\W/g, '_')}_${method.toLowerCase()}`;
  const own = id.endsWith(route) ? id.slice(0, -route.length) : id;
  if (own !== id && PLAIN.test(own)) return [own];
  const clean = (text: string): string[] => [...new Set(wordsOf(text))].filter((word) => !FILLER.test(word));
  // Where the whole is too long, the group of `orgs/list-labels` is left out.
  return [own, own.slice(own.lastIndexOf('/') + 1)].map((text) => camelCase(clean(text)));
}

/** The method with the last segment, then with the last two, and so on. */
function fromRoute({ method, path }: Unnamed): string[] {
  const segments = path.split('/').filter(Boolean);
  const nouns = segments.filter((segment) => !segment.startsWith('{') && !/^(api|v\d+)$/i.test(segment));
  const by = segments.at(-1)?.startsWith('{') ? `by ${segments.at(-1)}` : '';
  const name = (text: string): string => camelCase(wordsOf(`${method} ${text}`));
  const endings = nouns.map((_, index) => nouns.slice(-index - 1).join(' '));
  return [path.replaceAll('{', ' by '), ...endings.map((one) => `${one} ${by}`), ...endings]
    .map(name)
    .sort((a, b) => Number(a.length > 20) - Number(b.length > 20));
}
