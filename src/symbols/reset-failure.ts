/** Says why a reset has failed, from what the drivers know and from the system's last answer. */
import { StateglassError } from '../errors.js';
import { textOf, toText, type Message } from '../expressions/index.js';
import type { Failure } from './outcome.js';
import type { Query } from './query.js';
import { isMapping } from './schemas.js';

/** A program's connections close a moment before its end is reported. */
const EXIT_DELAY_MS = 250;
const DELETION = /\b(?:delete|drop|remove|rm|rmdir|unlink)\b/i;
const ABSENCE = /not exist|no such|not found|\bENOENT\b/i;
const IGNORE = 'If there is just nothing to delete yet, add "ignoreFailure: true" to this step.';

/** The lines that follow "The reset failed". `isDeletion` is what `deletes` says of the failed step. */
export async function explainReset(
  query: Query,
  { failure }: Failure,
  isDeletion: boolean,
  worker: { explain(error: StateglassError): StateglassError },
): Promise<string[]> {
  const { message, incidents } = query;
  if (message?.status === 'closed') await query.sleep(EXIT_DELAY_MS);
  // A program of `start` that has died is reported as it is when the system cannot be reached.
  const died = worker.explain(new StateglassError('SYSTEM_UNREACHABLE', '')).message.trim();
  const clues = died === '' ? incidents.clues : [died, ...incidents.clues];

  if (message?.status === 'closed' && clues.length > 0) return clues;
  if (typeof message?.status === 'number' && message.fields?.url !== undefined)
    return [...clues, ...explainResponse(message, message.status, isDeletion, query)];
  return [...clues, ...explainOther(message, isDeletion && ABSENCE.test(failure))];
}

function explainResponse(message: Message, status: number, isDeletion: boolean, query: Query): string[] {
  const body = textOf(message).trim() === '' ? '' : `, with ${query.incidents.quote(textOf(message))}`;
  // The parameters may hold a key.
  const answer = `The last answer was ${status} from ${toText(message.fields?.url).replace(/\?.*/s, '')}${body}.`;
  if (status === 401)
    return [answer, 'The credentials are missing, wrong or expired. Check "auth" and "headers".'];
  if (status === 403)
    return [answer, 'The request is not allowed. Check the credentials, and the rights of their user.'];
  if (status === 429)
    return [answer, 'The system limits the rate of requests. Lift the limit, or add a "wait" to the reset.'];
  if (status >= 500)
    return [answer, 'The server itself has failed, or is not ready. Its log should say why.'];
  if (![404, 405, 410].includes(status)) return [answer];
  const address =
    'Check the method and the address: the "url" of the endpoint must hold the base path, such as /api/v1.';
  return isDeletion && status !== 405 ? [answer, address, IGNORE] : [answer, address];
}

function explainOther(message: Message | undefined, isAlreadyGone: boolean): string[] {
  if (message?.status === 'closed')
    return [
      'The other side closed it before it answered. Check the port and whether it needs TLS, and see its log.',
    ];
  if (message?.status === 'silence') {
    return [
      'The system did not answer. If it is slow, raise "timeout". If it should answer with a line, check the "framing", ' +
        'and that it flushes its output. If it never answers this, do not wait for an answer.',
    ];
  }
  return isAlreadyGone ? [IGNORE] : [];
}

/** Whether the step at `index` deletes something, or checks the answer to one that does. It goes by the words in them. */
export function deletes(
  steps: readonly unknown[],
  index: number,
  symbols: Readonly<Record<string, unknown>>,
): boolean {
  const isCheck = (step: unknown): boolean =>
    step === 'receive' || (isMapping(step) && ('expect' in step || 'receive' in step));
  const called = new Set<unknown>();
  const mentions = (part: unknown): boolean => {
    if (typeof part !== 'string') {
      const parts = isMapping(part) ? Object.entries(part) : part;
      return Array.isArray(parts) && parts.some(mentions);
    }
    if (!Object.hasOwn(symbols, part) || called.has(part)) return DELETION.test(part);
    called.add(part);
    return DELETION.test(part) || mentions(symbols[part]);
  };
  return mentions(steps.slice(0, index + 1).findLast((step) => !isCheck(step)));
}
