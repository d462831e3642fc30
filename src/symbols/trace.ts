import { textOf, toText, type Message } from '../expressions/index.js';

/** One thing that happened in a query. Secrets in it are masked. */
export interface TraceEvent {
  readonly worker: number;
  /** How many symbols and containers lie around it. */
  readonly depth: number;
  readonly kind: 'symbol' | 'step' | 'sent' | 'received' | 'log' | 'echo' | 'failure' | 'output';
  /** It may have several lines. */
  readonly text: string;
}

/** Evidence for a report, such as a screenshot or a log. Secrets are masked where the content is text. */
export interface Attachment {
  readonly name: string;
  readonly mediaType: string;
  readonly content: string | Uint8Array;
}

const LONGEST_TEXT = 4000;

/**
 * Hands events to a listener. A reply holds a token before any step has captured it as a secret, so where that can
 * happen the events wait for the symbol's end, and are masked then.
 */
export class Tracer {
  readonly #listener: (event: TraceEvent) => void;
  readonly #mask: (text: string) => string;
  readonly #holdsBack: boolean;
  readonly #held: TraceEvent[] = [];

  constructor(listener: (event: TraceEvent) => void, mask: (text: string) => string, holdsBack: boolean) {
    this.#listener = listener;
    this.#mask = mask;
    this.#holdsBack = holdsBack;
  }

  add(event: TraceEvent): void {
    this.#held.push(event);
    if (!this.#holdsBack) this.flush();
  }

  flush(): void {
    for (const event of this.#held.splice(0)) {
      const text = this.#mask(event.text); // before cutting, which could leave half a secret
      const rest = text.length - LONGEST_TEXT;
      this.#listener({
        ...event,
        text: rest > 0 ? `${text.slice(0, LONGEST_TEXT)}... (${rest} more)` : text,
      });
    }
  }
}

/** A message as a trace shows it: status, simple fields, headers, body. */
export function showMessage(message: Message): string {
  const fields = Object.entries(message.fields ?? {}).filter(([, value]) => typeof value !== 'object');
  const lines = [...fields, ...Object.entries(message.headers ?? {})]
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}: ${toText(value)}`);
  return [message.status ?? '', ...lines, textOf(message)].filter((line) => line !== '').join('\n');
}
