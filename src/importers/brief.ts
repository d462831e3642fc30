const NAMED = 8;
const LONGEST_NAME = 80;

/** The first few of `names` on one line, and how many more there are. `mask` hides secrets, before a long name is cut. */
export function brief(names: readonly string[], mask = (text: string) => text): string {
  const shown = names.slice(0, NAMED).map((name) => {
    const line = mask(name).replace(/[\s\p{Cc}]+/gu, ' ');
    return line.length > LONGEST_NAME ? `${line.slice(0, LONGEST_NAME)}...` : line;
  });
  return shown.join(', ') + (names.length > NAMED ? ` and ${names.length - NAMED} more` : '');
}
