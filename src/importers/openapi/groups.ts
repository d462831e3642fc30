/** Groups of operations that `--only` can pick, for a user who must choose among many. */
import { count } from '../../count.js';
import { shellWord } from '../../shell.js';
import { requestFieldsOf, type Operation } from './operations.js';
import { shapeOf } from './paths.js';

/** Past this many inputs, a first run is better made with fewer. */
export const MANY_INPUTS = 20;
const SHOWN_GROUPS = 24;
const LINE_LENGTH = 110;
/** A tag is the authors' own choice, so it goes before a path that has as many methods. */
const TAG_BONUS = 50;
/** A group that changes what is on the server already goes after one that has a method less. */
const HARM_PENALTY = 200;

interface Group {
  /** The pattern that picks it. */
  readonly pattern: string;
  readonly operations: readonly Operation[];
}

/** The tags, and also paths if some tag is large or some operation has none. */
export function groupLines(operations: readonly Operation[]): string[] {
  const tags = tagGroups(operations);
  const needsPaths = tags.some(isLarge) || operations.some((one) => one.tags.length === 0);
  return [...listed('Tags', tags), ...listed('Paths', needsPaths ? pathGroups(operations) : [])];
}

/** The advice for a project with too many inputs. `sizeOf` counts the inputs that a choice of operations gives. */
export function choiceAdvice(
  picked: readonly Operation[],
  inputs: number,
  sizeOf: (some: readonly Operation[]) => number,
  changesExisting: (operation: Operation) => boolean,
): string[] {
  const tags = tagGroups(picked);
  const worth = (group: Group): number =>
    promise(group) +
    (tags.includes(group) ? TAG_BONUS : 0) -
    (group.operations.some(changesExisting) ? HARM_PENALTY : 0);
  const best = [...tags, ...pathGroups(picked)]
    .filter((group) => !isLarge(group) && !group.operations.some((one) => callsOut(one) || needsUrl(one)))
    .sort((a, b) => worth(b) - worth(a))
    .slice(0, SHOWN_GROUPS)
    .find((group) => sizeOf(group.operations) <= MANY_INPUTS);
  const pattern = best?.pattern ?? picked.find((one) => !callsOut(one))?.name ?? picked[0]!.name;
  return [
    `The project has ${count(inputs, 'input')}, and a first model is best learned with ${MANY_INPUTS} or fewer.`,
    ...groupLines(picked),
    `To choose, run init again with --force and, for example, --only ${shellWord(shortened(pattern))}`,
  ];
}

/** Whether `operation` seems to make the server call another host. */
export const callsOut = ({ path, method, item }: Operation): boolean =>
  /POST|PUT|PATCH/.test(method) && (/hook|migrat|mirror/i.test(path) || item.raw('callbacks').exists);

/** The server may fetch a URL that it must be given. */
function needsUrl(operation: Operation): boolean {
  const { fields } = requestFieldsOf(operation);
  return fields.required.some((name) =>
    /^(uri|url|iri)$/.test(String(fields.property(name)?.keyword('format'))),
  );
}

const isLarge = ({ operations }: Group): boolean => operations.length > MANY_INPUTS;

/** A group that creates, reads and deletes has states to learn. Of two such, the one with shorter paths needs less. */
function promise({ operations }: Group): number {
  const methods = new Set(operations.map(({ method }) => method.replace('PATCH', 'PUT')));
  const depth = Math.max(...operations.map(({ path }) => path.split('/').length));
  const isForAdmins = operations.some(({ path }) => path.includes('/admin'));
  return methods.size * 100 - depth * 10 - Math.abs(operations.length - 6) * 3 - (isForAdmins ? 50 : 0);
}

function tagGroups(operations: readonly Operation[]): Group[] {
  const tags = new Set(operations.flatMap((one) => one.tags));
  return [...tags].map((pattern) => ({
    pattern,
    operations: operations.filter((one) => one.tags.includes(pattern)),
  }));
}

/** By the start of their paths. A large group is split at the next segment that is no parameter. */
function pathGroups(operations: readonly Operation[], depth: number = 1): Group[] {
  const groups = new Map<string, { pattern: string; operations: Operation[] }>();
  for (const one of operations) {
    const pieces = one.path.match(/(?:\/\{[^/]*)*\/[^/{][^/]*/g) ?? [];
    if (pieces.length < depth) continue;
    const pattern = pieces.slice(0, depth).join('');
    if (!groups.has(shapeOf(pattern))) groups.set(shapeOf(pattern), { pattern, operations: [] });
    groups.get(shapeOf(pattern))!.operations.push(one);
  }
  return [...groups.values()].flatMap((group) => {
    const parts = isLarge(group) ? pathGroups(group.operations, depth + 1) : [];
    return parts.length > 0 ? parts : [group];
  });
}

/** The largest groups, with their sizes, in a few lines. */
function listed(title: string, groups: readonly Group[]): string[] {
  const largest = new Set(
    [...groups].sort((a, b) => b.operations.length - a.operations.length).slice(0, SHOWN_GROUPS),
  );
  const entries = groups
    .filter((one) => largest.has(one))
    .map(({ pattern, operations }) => `${shortened(pattern)} (${operations.length})`);
  if (groups.length > entries.length) entries.push(`and ${groups.length - entries.length} more`);
  const lines: string[] = [];
  for (const entry of entries) {
    if (lines.length > 0 && lines.at(-1)!.length + entry.length < LINE_LENGTH)
      lines.push(`${lines.pop()}   ${entry}`);
    else lines.push(`  ${entry}`);
  }
  return lines.length > 0 ? [`${title}, with the number of operations:`, ...lines] : [];
}

const shortened = (pattern: string): string =>
  pattern.replace(/\p{Cc}/gu, ' ').replace(/(?<=^.{80}).+/s, '*');
