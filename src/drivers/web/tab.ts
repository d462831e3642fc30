/** One window, the frame in it that steps act on, and the loads that it has under way. */
import type { CDPSession, Frame, Page, Request } from 'playwright-core';
import { messageOf } from '../../errors.js';
import type { Point } from './in-page/inspect.js';
import { pendingInDocument, settleDocument } from './in-page/watch.js';

/** What a document loads for itself. It keeps count of `fetch` and XHR on its own, and streams never end. */
const AWAITED = new Set(['document', 'script', 'stylesheet', 'image', 'font']);

/** Whether an error says no more than that the document went away under a call. */
export function wasInterrupted(thrown: unknown): boolean {
  return /context was destroyed|Cannot find context|[Ff]rame (was|has been|got) detached/.test(
    messageOf(thrown),
  );
}

export class Tab {
  readonly page: Page;
  readonly devTools: CDPSession;
  /** The HTTP status of the window's document. */
  status: number | undefined;
  /** Where the pointer is. */
  pointer: Point = { x: 0, y: 0 };
  #frame: Frame;
  /** Requests, and the ids of frames that are loading. */
  readonly #loads = new Set<Request | string>();
  #begun = 0;
  #waiting: (() => void)[] = [];

  static async of(page: Page, ignore: readonly string[]): Promise<Tab> {
    const tab = new Tab(page, await page.context().newCDPSession(page), ignore);
    await tab.devTools.send('Page.enable');
    return tab;
  }

  private constructor(page: Page, devTools: CDPSession, ignore: readonly string[]) {
    this.page = page;
    this.devTools = devTools;
    this.#frame = page.mainFrame();
    devTools.on('Page.frameStartedLoading', ({ frameId }) => this.#begin(frameId));
    devTools.on('Page.frameStoppedLoading', ({ frameId }) => this.#end((load) => load === frameId));
    devTools.on('Page.frameDetached', ({ frameId }) => this.#end((load) => load === frameId));
    // The requests of a document that is replaced may never be heard of again.
    devTools.on('Page.frameNavigated', ({ frame }) =>
      this.#end((load) => !frame.parentId && typeof load !== 'string'),
    );
    page.on('request', (request) => {
      if (AWAITED.has(request.resourceType()) && !ignore.some((part) => request.url().includes(part)))
        this.#begin(request);
    });
    page.on('response', (response) => {
      if (response.request().isNavigationRequest() && response.frame() === page.mainFrame())
        this.status = response.status();
    });
    page.on('requestfinished', (request) => this.#end((load) => load === request));
    page.on('requestfailed', (request) => this.#end((load) => load === request));
    page.on('framedetached', (frame) =>
      this.#end((load) => typeof load !== 'string' && load.frame() === frame),
    );
    page.on('close', () => this.#end(() => true));
  }

  /** The frame that was chosen, for as long as it exists. */
  get frame(): Frame {
    return this.#frame.isDetached() ? this.page.mainFrame() : this.#frame;
  }

  set frame(frame: Frame) {
    this.#frame = frame;
  }

  moveTo(point: Point, steps?: number): Promise<void> {
    this.pointer = point;
    return this.page.mouse.move(point.x, point.y, { steps });
  }

  click(point: Point, options?: Parameters<Page['mouse']['click']>[2]): Promise<void> {
    this.pointer = point;
    return this.page.mouse.click(point.x, point.y, options);
  }

  /** Waits until no load is under way and every document has settled, with no load begun in between. */
  async settle(): Promise<void> {
    while (!this.page.isClosed()) {
      while (this.#loads.size > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
      const begun = this.#begun;
      try {
        // A frame with no URL is a lazy one, which has no document to ask.
        const frames = this.page.frames().filter((frame) => frame.url() !== '');
        await Promise.all(frames.map((frame) => frame.evaluate(settleDocument)));
        await this.devTools.send('Page.enable'); // its answer comes after the news of a navigation just begun
        if (this.#begun === begun) return;
      } catch (thrown) {
        if (!wasInterrupted(thrown) && !this.page.isClosed()) throw thrown;
      }
    }
  }

  /** The URLs and the like that `settle` is waiting for. */
  async pending(): Promise<string[]> {
    const requests = [...this.#loads].flatMap((load) => (typeof load === 'string' ? [] : [load.url()]));
    return requests.length > 0 ? requests : this.page.evaluate(pendingInDocument);
  }

  #begin(load: Request | string): void {
    this.#loads.add(load);
    this.#begun++;
  }

  #end(isOver: (load: Request | string) => boolean): void {
    for (const load of this.#loads) if (isOver(load)) this.#loads.delete(load);
    if (this.#loads.size === 0) for (const wake of this.#waiting.splice(0)) wake();
  }
}
