/** Tells ALEX's exports from other JSON, and old ones from those that can be imported. */
import { type Fields, isFields } from './json/foreign.js';

/** The keys under which an export, or a group in it, lists symbols and groups. */
export const ALEX_LISTS = ['symbols', 'groups', 'symbolGroups'];

export const OLD_ALEX_EXPORT =
  'This is an old export of ALEX 1, whose symbols have "actions" in place of "steps". ' +
  '"stateglass init --alex" imports the exports of ALEX 3.';

export function isOldAlexSymbol({ name, abbreviation, actions, steps }: Fields): boolean {
  if (typeof name !== 'string' || steps !== undefined || !Array.isArray(actions)) return false;
  return abbreviation !== undefined || actions.some((action) => isFields(action) && 'type' in action);
}

export function alexExportAge(value: unknown): 'old' | 'current' | undefined {
  if (Array.isArray(value)) {
    for (const item of value) {
      const age = alexExportAge(item);
      if (age) return age;
    }
  }
  if (!isFields(value)) return undefined;
  if (isOldAlexSymbol(value)) return 'old';
  const { name, steps, version, type } = value;
  const isStep = (step: unknown): boolean =>
    isFields(step) && (isFields(step.action) || isFields(step.pSymbol));
  if (typeof name === 'string' && Array.isArray(steps) && steps.some(isStep)) return 'current';
  const isLabelled =
    typeof version === 'string' && ['project', 'symbols', 'symbolGroups'].includes(type as string);
  return alexExportAge(ALEX_LISTS.map((key) => value[key])) ?? (isLabelled ? 'current' : undefined);
}
