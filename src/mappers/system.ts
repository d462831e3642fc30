/**
 * One worker's mapper as a `System`. It is launched or connected to at the first reset and then kept. After an error it
 * is let go, and the next reset starts anew.
 *
 * A line too many would shift all later answers by one. So none may be waiting when a line is sent, each new answer is
 * followed by a short wait for a second line, and a longer wait comes before the end.
 */
import { refuseArgument, StateglassError } from '../errors.js';
import type { System } from '../oracles/system.js';
import { warnOnce } from '../warn.js';
import { Channel, type Hooks } from './channel.js';
import { noAnswer, surplus } from './failures.js';
import { FINISH, type Finishing } from './finish.js';
import { shakeHands, silenceFor } from './handshake.js';
import { connectTo, launchProgram } from './link.js';
import { faultOf, type MapperSettings } from './options.js';

/** A mapper that ends this soon after its start fails the reset, and no input is blamed. In milliseconds, like the rest. */
const START_WATCH = 1000;
/** How long a mapper has to end by itself once its input is closed. */
const EXIT_GRACE = 1000;
const SECOND_LINE_WAIT = { least: 5, most: 1000 };
/** Outputs may be new without end, so only this many get the wait for a second line. */
const CHECKED_ANSWERS = 256;

export class MapperSystem implements System<string, string>, Finishing {
  readonly #settings: MapperSettings;
  readonly #worker: number;
  readonly #hooks: Hooks;
  readonly #closed = new AbortController();
  /** The lines sent, each with an answer that no second line followed. */
  readonly #checked = new Set<string>();
  #channel: Channel | undefined;
  /** Unknown until the first input after a start. */
  #resetAnswers: boolean | undefined;
  /** What holds for every start, so that it needs no handshake. */
  #resetAlwaysAnswers: boolean | undefined;
  #slowest = 0;
  #isBusy = false;

  constructor(settings: MapperSettings, worker: number, hooks: Hooks = {}) {
    this.#settings = settings;
    this.#worker = worker;
    this.#hooks = hooks;
    this.#resetAlwaysAnswers = settings.resetAnswers;
  }

  async reset(): Promise<void> {
    if (this.#closed.signal.aborted) refuseArgument('The system is closed.');
    if (this.#channel && this.#resetAnswers === undefined) return; // no input has followed the last reset
    const { reset } = this.#settings;
    await this.#use(this.#channel ?? (await this.#open()), async (channel) => {
      if (this.#resetAnswers) return void (await this.#ask(channel, reset));
      await this.#expectNothing(channel, 0);
      channel.send(reset);
      if (this.#resetAnswers !== undefined) return;
      await channel.wait(START_WATCH);
      channel.checkAlive();
    });
  }

  async step(value: string): Promise<string> {
    const input = String(value);
    const fault = faultOf(input, this.#settings.reset);
    if (fault !== undefined) throw new StateglassError('INVALID_ALPHABET', fault);
    return this.#use(this.#channel ?? refuseArgument('Call reset() before step().'), async (channel) => {
      if (this.#resetAnswers === undefined) {
        const { resetAnswers, startsSilently } = await shakeHands(channel, input, this.#settings);
        this.#resetAnswers = resetAnswers;
        if (startsSilently) this.#resetAlwaysAnswers = resetAnswers;
      }
      return this.#ask(channel, input);
    });
  }

  async [FINISH](): Promise<void> {
    const channel = this.#channel;
    this.#channel = undefined;
    try {
      if (!channel || this.#isBusy || this.#hooks.signal?.aborted) return;
      const hasAnswered = this.#resetAnswers !== undefined;
      if (hasAnswered) await this.#expectNothing(channel, silenceFor(this.#slowest));
      channel.closeInput();
      await channel.ends(EXIT_GRACE);
      if (!hasAnswered || !channel.hasLine) return;
      const line = channel.quote((await channel.next(0))!);
      const advice =
        'Unless it always does so at the end, that is a line too many, and the last answers may be wrong.';
      warnOnce(`The mapper wrote ${line} after its input was closed. ${advice}`, 'mapper farewell');
    } finally {
      await channel?.stop();
    }
  }

  close(): Promise<void> {
    this.#closed.abort();
    return this[FINISH]();
  }

  async #open(): Promise<Channel> {
    const { target, timeout } = this.#settings;
    const { signal } = this.#closed;
    const link = await ('port' in target
      ? connectTo(target, timeout, signal)
      : launchProgram(target, this.#worker));
    if (signal.aborted) await link.stop();
    signal.throwIfAborted();
    this.#resetAnswers = this.#resetAlwaysAnswers;
    return (this.#channel = new Channel(link, this.#hooks));
  }

  async #use<T>(channel: Channel, work: (channel: Channel) => Promise<T>): Promise<T> {
    this.#isBusy = true;
    try {
      return await work(channel);
    } catch (error) {
      this.#channel = undefined;
      await channel.stop();
      throw error;
    } finally {
      this.#isBusy = false;
    }
  }

  async #ask(channel: Channel, line: string): Promise<string> {
    await this.#expectNothing(channel, 0);
    const sentAt = performance.now();
    channel.send(line);
    const answer = await channel.next(this.#settings.timeout);
    if (answer === undefined) throw await noAnswer(channel, line, this.#settings);
    const latency = performance.now() - sentAt;
    this.#slowest = Math.max(this.#slowest, latency);
    const key = `${line}\n${answer.slice(0, 200)}`;
    const isNew = this.#checked.size < CHECKED_ANSWERS && !this.#checked.has(key);
    const { least, most } = SECOND_LINE_WAIT;
    await this.#expectNothing(channel, isNew ? Math.min(least + 1.5 * latency, most) : 0);
    if (isNew) this.#checked.add(key);
    return answer;
  }

  /** Throws if the mapper has written a line or has ended, or does so within `time` milliseconds. */
  async #expectNothing(channel: Channel, time: number): Promise<void> {
    if (time > 0) await channel.wait(time);
    if (channel.hasLine) throw await surplus(channel);
    channel.checkAlive();
  }
}
