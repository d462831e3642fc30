/** Reads the statements of a Postman script that set variables from the reply. No script is ever run. */
import { literal } from '../../project/literal.js';
import type { Source } from '../recording/exchange.js';
import { jsonStep } from '../recording/given.js';

const LONGEST_SCRIPT = 200_000;

const TEXT = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`/;
const TEXT_OR_COMMENT = new RegExp(`(${TEXT.source})|//.*|/\\*[^]*?(?:\\*/|$)`, 'g');
const STATEMENT = new RegExp(
  [
    /(?:pm\.(?:environment|globals|collectionVariables|variables)\.set|postman\.set(?:Environment|Global)Variable)\(\s*["'`](?<set>[^"'`\n]{1,200})["'`]\s*,/
      .source,
    /\b(?:var|let|const)\s*\{(?<keys>[^{}]{1,500})\}\s*=/.source,
    /(?<![\w$.])(?<alias>[A-Za-z_$][\w$]*)\s*=(?![=>])/.source,
    TEXT.source,
  ].join('|'),
  'g',
);
const BODY = /^(?:pm\.response\.json\(\)|JSON\.parse\((?:responseBody|pm\.response\.text\(\))\))/;
const HEADER = /^(?:pm\.response\.headers\.get|postman\.getResponseHeader)\(["'`]([\w-]+)["'`]\)/;
const COOKIE =
  /^(?:pm\.cookies\.get\(["'`]([\w.-]+)["'`]\)|postman\.getResponseCookie\(["'`]([\w.-]+)["'`]\)\.value)$/;
const STEP = /^(?:\??\.([A-Za-z_$][\w$]*)|(?:\?\.)?\[(?:(\d+)|["'`]([^"'`]*)["'`])\])/;
/** Such as `"Bearer " + json.token`. */
const PREFIXED = /^["']([\w -]*)["']\+(.+)$/;
const LAST_SEGMENT = /^\.split\(["'`]\/["'`]\)\.(?:pop\(\)|at\(-1\)|slice\(-1\)\[0\])$/;

export const withoutComments = (code: string): string => code.replace(TEXT_OR_COMMENT, '$1');

/** By the name of each variable that `script` sets, where in the reply its value is, or `undefined` if that cannot be told. */
export function setsOf(script: string): Map<string, Source | undefined> {
  const code = withoutComments(script.slice(0, LONGEST_SCRIPT));
  const aliases = new Map<string, Source | undefined>();
  const sets = new Map<string, Source | undefined>();
  for (const match of code.matchAll(STATEMENT)) {
    const { set, keys, alias } = match.groups!;
    if ((set ?? keys ?? alias) === undefined) continue;
    const source = sourceOf(expressionAt(code, match.index + match[0].length), aliases);
    if (set !== undefined) sets.set(set, source ?? sets.get(set));
    else if (alias !== undefined) aliases.set(alias, source);
    else {
      for (const [key, name = key] of keys!
        .split(',')
        .map((entry) => entry.split(':').map((part) => part.trim())))
        aliases.set(name!, source && follow(source, `.${key}`));
    }
  }
  return sets;
}

/** The expression that starts at `start`, without its white space and a fallback such as `|| {}`. */
function expressionAt(code: string, start: number): string {
  const tokens =
    code
      .slice(start, start + 500)
      .trimStart()
      .replace(/\s*\n\s*(?=[.)])/g, '')
      .replace(/\(\s+/g, '(')
      .match(new RegExp(`${TEXT.source}|\\|\\||\\?\\?|[^]`, 'g')) ?? [];
  let depth = 0;
  const end = tokens.findIndex((token) => {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    return depth < 0 || (depth === 0 && [';', ',', '\n', '||', '??'].includes(token));
  });
  return tokens
    .slice(0, end < 0 ? undefined : end)
    .filter((token) => token.trim())
    .join('');
}

function sourceOf(written: string, aliases: ReadonlyMap<string, Source | undefined>): Source | undefined {
  const expression = written.replace(
    /^(?:String|Number|parseInt)\((.*?)(?:,10)?\)$|^(.*)\.(?:toString|trim)\(\)$/,
    '$1$2',
  );
  const [, prefix, rest] = PREFIXED.exec(expression) ?? [];
  if (prefix !== undefined) {
    const path = sourceOf(rest!, aliases)?.jsonPath;
    return path === undefined ? undefined : { value: `${prefix}\${jsonpath(${path})}` };
  }
  const [body, header, cookie] = [BODY, HEADER, COOKIE].map((pattern) => pattern.exec(expression));
  if (body) return follow({ jsonPath: '$' }, expression.slice(body[0].length));
  if (header) return follow({ header: header[1]! }, expression.slice(header[0].length));
  if (cookie) return { cookie: cookie[1] ?? cookie[2]! };
  if (/^(?:responseBody|pm\.response\.text\(\))$/.test(expression)) return { value: '${text}' };
  const name = /^[\w$]+/.exec(expression)?.[0] ?? '';
  const start = aliases.get(name);
  return start && follow(start, expression.slice(name.length));
}

/** What `steps` such as `.items[0].id` lead to from `source`. */
function follow(source: Source, steps: string): Source | undefined {
  if (steps === '') return source;
  if (source.header !== undefined && LAST_SEGMENT.test(steps))
    return { regex: '[^/]*$', from: `\${header.${source.header}}` };
  const [step, key, index, quoted] = STEP.exec(steps) ?? [];
  if (source.jsonPath === undefined || step === undefined || key === 'length') return undefined;
  const next = jsonStep(index === undefined ? (key ?? quoted!) : Number(index));
  return literal(next) === next
    ? follow({ jsonPath: source.jsonPath + next }, steps.slice(step.length))
    : undefined;
}
