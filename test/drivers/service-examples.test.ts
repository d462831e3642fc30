import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readModel } from '../../src/formats/index.js';
import { scratch, stateglass } from '../support/cli.js';
import { describeWith } from '../support/programs.js';
import { POSTGRES } from '../support/servers/postgres.js';

async function learned(example: string, ...flags: string[]) {
  const file = join(await scratch(), 'model.dot');
  const { code, stderr } = await stateglass(['learn', `examples/${example}`, '-o', file, ...flags]);
  expect(code, stderr).toBe(0);
  const model = await readModel(file);
  if (model.kind !== 'mealy') throw new Error(`A ${model.kind} was learned.`);
  /** The last output for inputs that are written with commas between. */
  const after = (word: string) => model.run(word.split(', ')).at(-1);
  return { size: model.size, after };
}

describeWith(POSTGRES, 'examples/postgres', () => {
  it('learns the states of a transaction', async () => {
    const { size, after } = await learned('postgres', '--patience', '1000');
    expect(size).toBe(9);
    expect(after('begin, divide by zero, commit')).toBe('ROLLBACK');
    expect(after('begin, savepoint, divide by zero, rollback to savepoint, commit')).toBe('COMMIT');
    expect(after('begin, select, serializable')).toBe('Failed (25001)');
    expect(after('begin, serializable, select, serializable')).toBe('SET');
  });
});

describeWith('/usr/sbin/vsftpd', 'examples/ftp', () => {
  it('learns that the third wrong password closes the connection', async () => {
    const { size, after } = await learned('ftp', '--patience', '3000');
    expect(size).toBe(8);
    expect(after(`${'user, wrong password, '.repeat(2)}user, password, pwd`)).toBe('257');
    expect(after(`${'user, wrong password, '.repeat(3)}user`)).toBe('closed');
    expect(after(`${'unknown user, '.repeat(3)}user`)).toBe('331');
  });
});

describeWith('git', 'examples/git', () => {
  it('learns where the file is', async () => {
    const { size, after } = await learned('git', '--patience', '20');
    expect(size).toBe(8);
    expect(after('create, add, delete, status')).toBe('[AD a]');
    expect(after('create, add, commit, delete, add, create, status')).toBe('[D  a\n?? a]');
    expect(after('create, add, commit, delete, add, add')).toBe('Failed (1)');
  });
});
