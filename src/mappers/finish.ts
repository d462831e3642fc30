/** The method with which a mapper's system checks that no line is left over. A symbol keeps it apart from a user's methods. */
export const FINISH = Symbol('finish');

export interface Finishing {
  /** Throws if the mapper wrote a line too many, and lets the mapper go. The next reset starts it anew. */
  [FINISH]?(): Promise<void>;
}
