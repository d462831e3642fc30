/** `npm run bench -- --help` says how to use this. */
import { readdir } from 'node:fs/promises';
import { StateglassError } from '../src/errors.js';
import { oneOf } from '../src/oracles/check-options.js';
import { compare } from './compare.js';
import { parseOptions } from './options.js';

/** A suite is a file in `suites/` that exports this. */
interface Suite {
  run(args: string[]): Promise<void>;
}

async function runSuite(name: string | undefined, args: string[]): Promise<void> {
  const files = await readdir(new URL('suites', import.meta.url));
  const names = files.filter((file) => file.endsWith('.js')).map((file) => file.slice(0, -3));
  const suite = (await import(`./suites/${oneOf('suite', name ?? '', names)}.js`)) as Suite;
  await suite.run(args);
}

try {
  process.chdir(process.env.INIT_CWD ?? '.'); // npm runs scripts in the package's folder, not the user's
  const args = process.argv.slice(2);
  const at = args.indexOf('--suite');
  await (at === -1 ? compare(parseOptions(args)) : runSuite(args[at + 1], args.toSpliced(at, 2)));
} catch (error) {
  if (!(error instanceof StateglassError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
