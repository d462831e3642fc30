import type { Incident } from '../oracles/incidents.js';
import type { Secrets } from './secrets.js';

const LONGEST_QUOTE = 200;

/** What went wrong in one query without showing in an output. */
export class QueryIncidents {
  /** How many inputs the query has been given. */
  depth = 0;
  /** What the query is at, in words. */
  stage = 'the reset';
  /** Whether its inputs are over, so that nothing more can reach an output. */
  isEnding = false;
  readonly #secrets: Secrets;
  readonly #incidents: Incident[] = [];
  readonly #clues: (() => string | undefined)[] = [];

  constructor(secrets: Secrets) {
    this.#secrets = secrets;
  }

  /** Without the key `depth`, it has happened just now. */
  add(incident: Omit<Incident, 'depth'> & Partial<Incident>): void {
    if (this.#incidents.some(({ code, subject }) => code === incident.code && subject === incident.subject))
      return;
    this.#incidents.push({ depth: this.depth, ...incident });
  }

  /** Notes what a driver could tell of the cause if the reset fails. It is asked only then, and may have nothing to say. */
  addClue(clue: () => string | undefined): void {
    this.#clues.push(clue);
  }

  get clues(): string[] {
    return this.#clues.flatMap((clue) => clue() ?? []);
  }

  take(): Incident[] {
    const { mask } = this.#secrets;
    return this.#incidents
      .splice(0)
      .map((incident) => ({ ...incident, subject: mask(incident.subject), message: mask(incident.message) }));
  }

  /** The system's own words, on one line and in quotes. They are masked before the cut, which could leave half a secret. */
  quote(text: string): string {
    const line = this.#secrets.mask(text).trim().replace(/\s+/g, ' ');
    return `"${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}...` : line}"`;
  }

  /** Completes "The program ...", from its exit code or signal and its last lines. */
  crash(end: number | string, lastLines: readonly string[]): string {
    const lines = lastLines.filter((line) => line.trim() !== '').map((line) => this.quote(line));
    const words = lines.length > 0 ? `, and its last words were ${lines.join(', ')}` : '';
    return `crashed: it ended with ${typeof end === 'number' ? 'code ' : ''}${end}${words}.`;
  }
}
