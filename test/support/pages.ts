import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

/** The files at any depth in a folder of the repository, as paths from its root. */
export const filesIn = (folder: string, ending: string) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** Every page that a user reads. */
export const PAGES = ['README.md', ...filesIn('docs', '.md'), ...filesIn('examples', '.md')];
