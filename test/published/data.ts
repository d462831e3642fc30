/** The tests in this folder read files that other tools wrote, and run only if STATEGLASS_DATA names their folder. */
import { join } from 'node:path';

export const published = (...path: string[]) => join(process.env.STATEGLASS_DATA!, ...path);
