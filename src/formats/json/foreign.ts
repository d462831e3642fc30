/** For the readers of other tools' JSON, which leave keys out, or give them as `null` or empty, as they please. */
import { ModelBuilder } from '../builder.js';
import type { JsonDocument, Path } from './document.js';

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether `value` is there, and is not `false`, blank text, or a list or an object with nothing in it. */
export function isSet(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '';
  if (Array.isArray(value)) return value.some(isSet);
  if (typeof value === 'object') return value !== null && Object.keys(value).length > 0;
  return value !== undefined && value !== false;
}

export class JsonModelBuilder extends ModelBuilder<Path> {
  constructor(document: JsonDocument) {
    super((path = []) => document.placeOf(path));
  }

  fields(value: unknown, at: Path): Fields {
    return isFields(value) ? value : this.refuse(at, 'Expected an object.');
  }

  /** Refuses the first key of `fields` that is set and that `subjects` has a name for. */
  refuseKeys(fields: Fields, at: Path, subjects: Readonly<Record<string, string>>): void {
    for (const [key, subject] of Object.entries(subjects)) {
      if (isSet(fields[key])) this.unsupported([...at, key], `${subject} ("${key}") are`);
    }
  }
}
