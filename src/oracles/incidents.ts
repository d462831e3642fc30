/** What goes wrong around a system's answers and shows in no output, such as a crash or a failed clean-up. */
import type { Word } from '../automata/table.js';

export interface Incident {
  /** The code of the caveat that it becomes. */
  readonly code: string;
  /** What it happened to, such as an endpoint. Incidents with the same code and subject count as one. */
  readonly subject: string;
  /** What happened, its likely cause, and how to mend it. Secrets are masked. */
  readonly message: string;
  /** How many inputs its run had had by then, if that is known. */
  readonly depth: number | undefined;
}

/** An incident, with the inputs that led to it in place of their count. */
export interface PlacedIncident extends Omit<Incident, 'depth'> {
  readonly word: Word | undefined;
}

/** A `System` that has incidents, as a project's does. */
export interface IncidentSource {
  /** Those of the last run, each once. It is asked after `cleanup`. */
  takeIncidents?(): readonly Incident[];
}

/** Keeps one incident of each code and subject: that with the shortest word. */
export class IncidentLog {
  readonly #incidents = new Map<string, PlacedIncident>();

  get all(): PlacedIncident[] {
    return [...this.#incidents.values()];
  }

  has(incident: PlacedIncident): boolean {
    return this.#incidents.has(keyOf(incident));
  }

  /** Says whether it was kept. */
  add(incident: PlacedIncident): boolean {
    const known = this.#incidents.get(keyOf(incident));
    if (known && (known.word?.length ?? 0) <= (incident.word?.length ?? 0)) return false;
    this.#incidents.set(keyOf(incident), incident);
    return true;
  }
}

function keyOf({ code, subject }: PlacedIncident): string {
  return `${code} ${subject}`;
}

/** The listener that warns of the first incident of each code and subject. */
export function warnOnce(
  onWarning: ((message: string) => void) | undefined,
): (incident: PlacedIncident) => void {
  const log = new IncidentLog();
  return (incident) => {
    if (!log.has(incident)) onWarning?.(incident.message);
    log.add(incident);
  };
}
