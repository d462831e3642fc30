/** The errors for a line too few and for a line too many. The first line of each is the same for the same cause. */
import type { StateglassError } from '../errors.js';
import type { Channel } from './channel.js';
import type { MapperSettings } from './options.js';

/** How long a mapper has to write what it held back, once its input is closed. */
const FLUSH_GRACE = 1000;
/** How long a mapper that wrote too much has to turn out to be crashing. */
const CRASH_GRACE = 100;

const RAISE_TIMEOUT = 'raise --timeout ("timeout" in a project or the library)';
const SET_RESET_ANSWERS = '--reset-answers yes or no ("resetAnswers" in a project or the library)';
export const ONE_LINE_EACH =
  'Each input needs exactly one line, and the reset word always one or always none. Write all else to stderr. ' +
  `If the reset word was judged wrongly, say whether it is answered with ${SET_RESET_ANSWERS}.`;
const HOW_TO_FLUSH = `
  Python  print(answer, flush=True), or python3 -u; on a socket's file, file.flush()
  C       fflush(stdout)
  C++     std::cout << answer << std::endl
  Java    out.flush(), or new PrintWriter(stream, true)
  Ruby    $stdout.sync = true
  Perl    $| = 1
  Go      writer.Flush()`;

/** Marks an error that takes long to bring about, so that its word is not shrunk. */
export function slow(error: StateglassError): StateglassError {
  return Object.assign(error, { isSlow: true });
}

/** Finds out why `line` got no answer in time. That closes the mapper's input. */
export async function noAnswer(
  channel: Channel,
  line: string,
  { target, timeout }: MapperSettings,
): Promise<StateglassError> {
  const time = timeout < 1000 ? `${timeout} ms` : `${timeout / 1000} s`;
  const late = `did not answer ${channel.quote(line)} within ${time}`;
  const unfinished = channel.takeUnfinished();
  if (unfinished !== undefined) {
    const cause = `It wrote ${channel.quote(unfinished)} with no line break after it. End each answer with one.`;
    return slow(channel.error(`The mapper ${late}.\n${cause}`));
  }
  const causes = [
    `If it needs longer, ${RAISE_TIMEOUT}.`,
    'Each input needs a line, flushed at once, also when the system says nothing.',
  ];
  if (channel.received === 0) {
    causes.unshift(
      'command' in target
        ? 'It has written nothing to stdout, and may still be starting.'
        : 'It has written nothing on this connection. If it serves one connection at a time, it may be busy with ' +
            'another: each worker has its own, so leave out --parallel, or start a mapper for each worker from a project.',
    );
  }
  const timedOut = channel.error(`The mapper ${late}.\n${causes.join(' ')}`);
  // One that has written before may just write a farewell now.
  const verdict = channel.received === 0 ? 'does not flush its output' : 'seems not to flush every answer';
  channel.closeInput();
  await channel.wait(FLUSH_GRACE);
  if (!channel.hasLine) return slow(timedOut);
  return slow(
    channel.error(
      `The mapper ${verdict}: it ${late}, but wrote as soon as its input was closed.\n` +
        `Flush after each line:${HOW_TO_FLUSH}\nIf it does flush, check that it answers every input, or ${RAISE_TIMEOUT}.`,
    ),
  );
}

/** For a channel that has a line which nothing asked for. */
export async function surplus(channel: Channel): Promise<StateglassError> {
  const line = channel.quote((await channel.next(0))!);
  // Some programs write their stack trace to stdout.
  if (await channel.ends(CRASH_GRACE)) return channel.error(`The mapper ${channel.end}.`);
  return channel.error(
    'The mapper wrote more lines than it was asked for, so its answers cannot be matched with the inputs.\n' +
      `The line too many is ${line}, or one before it. ${ONE_LINE_EACH}\n` +
      'If this run had a journal, delete it, for it may hold shifted answers.',
  );
}
