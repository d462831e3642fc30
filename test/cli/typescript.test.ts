import { expect, it } from 'vitest';
import { scratch, stateglass } from '../support/cli.js';

// No Node runs an enum without a flag.
const ENUM = 'export enum Door { Open }';

it.each([
  ['s.mts', {}],
  ['p.yaml', { 'p.yaml': 'version: 1\nmodules: [./s.mts]\nsymbols: { a: [] }' }],
])(
  'TypeScript that Node refuses in %s is answered with a command',
  { tags: ['slow'] },
  async (file, more) => {
    const cwd = await scratch({ 's.mts': ENUM, ...more });
    expect(await stateglass(['run', file], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/"node --import tsx .*main\.js'?"/),
    });
  },
);
