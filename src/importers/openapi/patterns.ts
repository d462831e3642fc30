/** A schema's `pattern`. It is a stranger's regular expression, so all work with it has a time limit. */
import { createContext, Script } from 'node:vm';
import fc from 'fast-check';

/** For each pattern, of the calls that are slow. */
const MILLISECONDS = { limit: 2000, slow: 20 };
const TEXTS = 40;
const LOOKAROUND = /\(\?<?[=!](?:\\.|\[(?:\\.|[^\]\\])*\]|\((?:\\.|[^()\\])*\)|[^()[\\])*\)|\\b/g;

const [context, script] = [createContext(), new Script('work()')];
const spent = new Map<string, number>();

/** Nothing, if `work` throws or takes too long. */
function attempt<T>(key: string, work: () => T): T | undefined {
  const [start, before] = [Date.now(), spent.get(key) ?? 0];
  if (before >= MILLISECONDS.limit) return undefined;
  try {
    context.work = work;
    return script.runInContext(context, { timeout: MILLISECONDS.limit - before }) as T;
  } catch {
    return undefined;
  } finally {
    const taken = Date.now() - start;
    if (taken > MILLISECONDS.slow) spent.set(key, before + taken);
  }
}

/** Many patterns have escapes, such as `\_`, that are valid only without the Unicode flag. */
function compile(pattern: string): RegExp {
  return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? 'u' : '');
}

/** A pattern that cannot be used rules nothing out. */
export function matches(text: string, pattern: string): boolean {
  return attempt(`test ${pattern}`, () => compile(pattern).test(text)) ?? true;
}

/** The same texts each time, plain ones first. They may not match, because fast-check knows no lookarounds. */
export function* textsLike(pattern: string, maxLength: number): Generator<string> {
  const oddness = (text: string): number => text.replace(/[a-z\d]/gi, '').length + Number(text === '');
  for (const size of ['small', 'medium', 'large'] as const) {
    const texts = attempt(`make ${pattern}`, () => {
      // Without anchors, fast-check would put random characters around the match.
      const whole = compile(
        pattern
          .replace(LOOKAROUND, '')
          .replace(/^\^?/, '^')
          .replace(/(?<!\$)$/, '$'),
      );
      const arbitrary = fc.stringMatching(whole, { size, ...(maxLength < Infinity && { maxLength }) });
      return fc.sample(arbitrary, { seed: 1, numRuns: TEXTS, unbiased: true });
    });
    yield* (texts ?? []).sort((a, b) => oddness(a) - oddness(b));
  }
}
