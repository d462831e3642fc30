/** Finds a name in whatever spelling a document has it. */
import { wordsOf } from '../words.js';

/** The same for `client_id`, `clientId` and `Client-ID`. */
export const bare = (name: string): string => wordsOf(name).join('');

/** The first of `wanted`, which are bare, that `names` has in any spelling. */
export function findName(names: readonly string[], wanted: readonly string[]): string | undefined {
  const bares = names.map(bare);
  return wanted.map((one) => names[bares.indexOf(one)]).find((name) => name !== undefined);
}
