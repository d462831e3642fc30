/**
 * Runs in every document before its own scripts, and keeps count of the work that the page has begun.
 *
 * Time is counted as the page asked for it, and not by the clock, so a busy machine waits for the same things as an idle
 * one. Like all code in this folder it is sent to the browser as text, and may use nothing from outside its function.
 */

export interface Patience {
  /** Milliseconds of timers and animations that one action may set off. */
  readonly timers: number;
  readonly quiet: number;
  readonly ignore: readonly string[];
}

export interface Watcher {
  /** Resolves when the document has nothing left to do. */
  settle(): Promise<void>;
  /** What it is waiting for. */
  pending(): string[];
}

export function watchDocument({ timers, quiet, ignore }: Patience): void {
  if (matchMedia('(scripting: none)').matches) return; // a sandboxed frame, where no callback ever runs
  const FRAME = 16;
  /** A document that is not shown gets no frames, so one is waited for this long at most. */
  const UNSHOWN = 100;
  const mayBeUnshown = (): boolean => document.hidden || window !== top;
  const setTimeout = (window as Window).setTimeout.bind(window);
  const clearTimeout = (window as Window).clearTimeout.bind(window);
  const requestAnimationFrame = window.requestAnimationFrame.bind(window);
  const cancelAnimationFrame = window.cancelAnimationFrame.bind(window);
  const { scheduler } = window as unknown as {
    scheduler: { postTask(task: () => void, options: { priority: string }): Promise<void> };
  };
  interface Work {
    readonly title: string;
    /** For a timer: what waiting for it costs. */
    delay: number;
    readonly done: Promise<void>;
    end(): void;
  }
  const works = new Set<Work>();
  const begin = (title: string, delay: number = 0): Work => {
    let end!: () => void;
    const done = new Promise<void>((resolve) => (end = resolve));
    const work: Work = { title, delay, done, end: () => void (works.delete(work) && end()) };
    works.add(work);
    return work;
  };

  // A timer that is set by a timer inherits its age, so an endless chain soon stops to count.
  let age = 0;
  const scheduled = new Map<string, Work>();
  const schedule = <T>(
    kind: string,
    delay: number,
    run: (arg: T) => void,
    set: (run: (arg: T) => void) => number,
  ): number => {
    const due = age + delay;
    const id = set((arg) => {
      scheduled.get(kind + id)?.end();
      scheduled.delete(kind + id);
      age = due;
      try {
        run(arg);
      } finally {
        age = 0;
      }
    });
    if (due > timers) return id;
    const work = begin(kind, delay);
    scheduled.set(kind + id, work);
    if (kind === 'a frame' && mayBeUnshown()) setTimeout(() => work.end(), UNSHOWN);
    return id;
  };
  const cancelling = (kind: string, cancel: (id: number) => void) => (id: number) => {
    const work = scheduled.get(kind + id);
    scheduled.delete(kind + id);
    if (work) work.delay = 0;
    work?.end();
    cancel(id);
  };
  Object.assign(window, {
    setTimeout: (run: TimerHandler, delay?: number, ...args: unknown[]) =>
      typeof run !== 'function'
        ? setTimeout(run, delay)
        : schedule(
            'a timer',
            Math.max(4, Number(delay) || 0),
            () => void Reflect.apply(run, window, args),
            (wrapped) => setTimeout(wrapped, delay),
          ),
    requestAnimationFrame: (run: FrameRequestCallback) =>
      schedule('a frame', FRAME, run, requestAnimationFrame),
    clearTimeout: cancelling('a timer', clearTimeout),
    clearInterval: cancelling('a timer', clearTimeout),
    cancelAnimationFrame: cancelling('a frame', cancelAnimationFrame),
  });

  /** Has `after` see each call of a method, with its result. */
  const observe = <This, Result>(
    owner: object,
    name: string,
    after: (result: Result, self: This, args: unknown[]) => Result | void,
  ): void => {
    const original = Reflect.get(owner, name) as (...args: unknown[]) => Result;
    if (typeof original !== 'function') return;
    Reflect.set(owner, name, function (this: This, ...args: unknown[]) {
      const result = Reflect.apply(original, this, args);
      return after(result, this, args) ?? result;
    });
  };
  const request = (address: unknown): Work | undefined => {
    const url = address instanceof Request ? address.url : String(address);
    const whole = URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href : url;
    return ignore.some((part) => whole.includes(part)) ? undefined : begin(whole);
  };
  const until = <T>(promise: Promise<T>, work: Work | undefined): Promise<T> =>
    promise.finally(() => work?.end());
  const untilEvent = (target: EventTarget, events: string[], work: Work | undefined): void => {
    for (const event of events) target.addEventListener(event, () => work?.end());
  };
  const opened = new WeakMap<XMLHttpRequest, { url: unknown; work?: Work | undefined }>();
  observe<unknown, Promise<Response>>(window, 'fetch', (reply, _, [address]) =>
    until(reply, request(address)),
  );
  for (const read of ['json', 'text', 'blob', 'arrayBuffer', 'formData', 'bytes'])
    observe<Response, Promise<unknown>>(Response.prototype, read, (body, { url }) =>
      until(body, request(url)),
    );
  observe<XMLHttpRequest, void>(XMLHttpRequest.prototype, 'open', (_, xhr, [, url]) => {
    opened.get(xhr)?.work?.end(); // that request is dropped, with no event
    opened.set(xhr, { url });
  });
  observe<XMLHttpRequest, void>(XMLHttpRequest.prototype, 'send', (_, xhr) => {
    const call = opened.get(xhr);
    const wasSynchronous = xhr.readyState === XMLHttpRequest.DONE;
    if (!call || wasSynchronous) return;
    const work = (call.work = request(call.url));
    // If a handler sends it again, the event of the earlier request is still to come.
    xhr.addEventListener('loadend', () => xhr.readyState === XMLHttpRequest.OPENED || work?.end());
  });
  observe<unknown, EventTarget>(IDBFactory.prototype, 'open', (opening) =>
    untilEvent(opening, ['success', 'error', 'blocked'], begin('IndexedDB')),
  );
  observe<unknown, EventTarget>(IDBDatabase.prototype, 'transaction', (transaction) =>
    untilEvent(transaction, ['complete', 'abort'], begin('IndexedDB')),
  );

  let changed = false;
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  const observer = new MutationObserver(() => (changed = true));
  observer.observe(document, everything);
  observe<unknown, ShadowRoot>(Element.prototype, 'attachShadow', (root) =>
    observer.observe(root, everything),
  );
  addEventListener('scroll', () => (changed = true), true);
  // That event comes only with the next frame.
  for (const owner of [window, Element.prototype])
    for (const name of ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView'])
      observe(owner, name, () => void (changed = true));

  /** Short animations jump to their end, which is the state that counts. */
  const skipAnimations = (): void => {
    for (const animation of document.getAnimations()) {
      const length = Number(animation.effect?.getComputedTiming().endTime);
      if (animation.playState !== 'running' || animation.playbackRate === 0 || !(length <= timers)) continue;
      animation.finish();
      changed = true;
    }
  };

  const settle = async (): Promise<void> => {
    for (let left = timers; ;) {
      await scheduler.postTask(() => undefined, { priority: 'background' }); // after all tasks that are ready
      const awaited = [...works].filter(({ delay }) => delay <= left);
      if (awaited.length > 0) {
        await Promise.all(awaited.map(({ done }) => done));
        left -= awaited.reduce((longest, { delay }) => Math.max(longest, delay), 0);
        continue;
      }
      skipAnimations();
      if (!changed || left < FRAME) break;
      changed = false;
      left -= FRAME;
      // Observers, autofocus and transition events wait for a frame.
      await new Promise((resolve) => {
        requestAnimationFrame(resolve);
        if (mayBeUnshown()) setTimeout(resolve, UNSHOWN);
      });
    }
  };

  const watcher: Watcher = {
    async settle() {
      await settle();
      while (quiet > 0) {
        changed = false;
        await new Promise((resolve) => setTimeout(resolve, quiet));
        const wasQuiet = !changed;
        await settle();
        if (wasQuiet) return;
      }
    },
    pending: () => [...works].filter(({ delay }) => delay === 0).map(({ title }) => title),
  };
  Object.defineProperty(window, Symbol.for('stateglass'), { value: watcher });
}

export function settleDocument(): Promise<void> | undefined {
  return (Reflect.get(window, Symbol.for('stateglass')) as Watcher | undefined)?.settle();
}

export function pendingInDocument(): string[] {
  return (Reflect.get(window, Symbol.for('stateglass')) as Watcher | undefined)?.pending() ?? [];
}
