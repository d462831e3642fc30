/**
 * Finds out whether a mapper answers the reset word, and skips what it wrote while it started.
 *
 * No timer alone can tell a silent reset from a slow one, so lines are counted. A round sends the reset word and one
 * input, three times over, which gives three lines or six. By the third line, both a reset and an input have lain between
 * two lines. That shows how long a silence must be to mean that no more will come, however long the start took.
 */
import { type Channel, LINE_LIMIT } from './channel.js';
import { noAnswer, ONE_LINE_EACH, slow } from './failures.js';
import type { MapperSettings } from './options.js';

const PAIRS = 3;
const MOST_ROUNDS = 5;
/** How long the input is held back for the answer to a reset, since some mappers cannot take two lines at once. */
const PACE = 200;
const SHORTEST_SILENCE = 150;
/** What an answer to the reset word may take beyond the time that it is expected to. */
const RESET_GRACE = 2000;

export interface Handshake {
  readonly resetAnswers: boolean;
  /** Whether the mapper is known to write nothing while it starts. */
  readonly startsSilently: boolean;
}

/** How long to wait before it is safe to say that no line is on its way, if one takes `latency` milliseconds. */
export const silenceFor = (latency: number): number => SHORTEST_SILENCE + 1.5 * latency;

/** The reset word has been sent to `channel`, and nothing else. Afterwards the mapper is reset, and no line is due. */
export async function shakeHands(
  channel: Channel,
  input: string,
  settings: MapperSettings,
): Promise<Handshake> {
  const { reset, timeout } = settings;
  let lines: string[] = [];
  /** The time before each line but the first. */
  let gaps: number[] = [];
  let lastLineAt: number | undefined;
  const take = async (limit: number): Promise<boolean> => {
    const line = await channel.next(limit);
    if (line === undefined) return false;
    if (lines.push(line) > LINE_LIMIT) throw slow(channel.error('The mapper writes lines without end.'));
    if (lastLineAt !== undefined) gaps.push(performance.now() - lastLineAt);
    lastLineAt = performance.now();
    return true;
  };

  let previous: number | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // In the first round, an earlier gap may be that between a banner and the end of the start.
    const silence = (): number => silenceFor(Math.max(...(round === 0 ? gaps.slice(-2) : gaps)));
    [lines, lastLineAt] = [[], undefined];
    for (let pair = 0; pair < PAIRS; pair++) {
      if (round + pair > 0) channel.send(reset);
      await take(PACE);
      channel.send(input);
      if (!(await take(timeout))) throw await noAnswer(channel, input, settings);
    }
    const deadline = performance.now() + 2 * PAIRS * timeout;
    while (await take(silence())) {
      if (performance.now() > deadline) throw slow(channel.error('The mapper writes lines without end.'));
    }

    // Only the content tells a banner from answers. If it does not repeat, two later rounds must agree in their count.
    const count = lines.length;
    const perPair = round === 0 ? periodOf(lines) : count === previous ? count / PAIRS : undefined;
    if (perPair === 1 || perPair === 2) {
      // Two lines for the input would look like one for the reset, so the reset word is tried alone.
      channel.send(reset);
      const resetAnswers = await take(silence() + (perPair === 2 ? RESET_GRACE : 0));
      if (resetAnswers === (perPair === 2))
        return { resetAnswers, startsSilently: round === 0 && count === perPair * PAIRS };
    }
    if (round === 0) gaps = [];
    else if (count === previous) break;
    else previous = count;
  }
  throw slow(
    channel.error(
      `The mapper does not write exactly one line for the input ${channel.quote(input)}, or writes several for the reset word.\n` +
        `The two were sent in turn, and the number of lines did not fit. ${ONE_LINE_EACH}`,
    ),
  );
}

/** How many lines repeat at the end of `lines`, once for each pair. */
function periodOf(lines: readonly string[]): number | undefined {
  const repeats = (period: number, length: number): boolean =>
    lines.length >= length && lines.slice(-length).every((line, i, tail) => line === tail[i % period]);
  if (repeats(2, 2 * PAIRS)) return 2;
  return repeats(1, PAIRS) && !repeats(1, PAIRS + 1) ? 1 : undefined;
}
