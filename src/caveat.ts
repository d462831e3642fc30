/** A reason to doubt a model, although its run ended without an error. */
export interface Caveat<I = unknown> {
  /** Names the kind of doubt, such as `SINGLE_STATE`. Later versions may add codes. */
  code: string;
  /** What looks wrong, its likely cause, and how to mend it. */
  message: string;
  /** The inputs that it is about, or a word that shows it. */
  inputs?: I[];
}

/** A message may quote outputs, and those may hold secrets. */
export function maskCaveats<I>(
  caveats: Caveat<I>[],
  mask: ((text: string) => string) | undefined,
): Caveat<I>[] {
  return mask ? caveats.map((caveat) => ({ ...caveat, message: mask(caveat.message) })) : caveats;
}
