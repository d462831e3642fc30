/** Characters in one template or condition, and in a text or list that a function is asked to make. */
export const MAX_LENGTH = 1_000_000;

/** Levels of expressions inside expressions. */
export const MAX_NESTING = 64;

/** Levels of lists and objects in a value, whether written in a project or sent by a system. */
export const MAX_DEPTH = 256;

/** Bytes in a file that `readFile()` reads. */
export const MAX_FILE_BYTES = 16 * 2 ** 20;
