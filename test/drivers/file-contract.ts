/** What the actions on files promise, wherever the files are. */
import { describe, expect, it } from 'vitest';
import { inOrder, said } from './steps.js';

/** `missing` is the status for a file that is not there. The endpoint's folder is left as it was found. */
export function fileContract(title: string, endpoint: () => unknown, missing: string): void {
  const outputs = (symbols: unknown[], files = {}, variables = {}) =>
    inOrder({ endpoints: { there: endpoint() }, variables }, symbols, files);

  describe(`the actions on files: ${title}`, () => {
    it('write, append, move, list and delete', async () => {
      const name = `d/ž it's $(a) b.txt`;
      expect(
        await outputs([
          said({ mkdir: 'd' }),
          said({ mkdir: 'd/sub' }),
          said({ write: { path: 'd/one', json: { a: 1 } } }),
          said({ read: 'd/one' }, '${body.a} of ${size}'),
          said({ write: { path: 'd/one', body: '!', append: true } }),
          said({ move: { from: 'd/one', to: name } }),
          said({ read: name }, '${text}'),
          said({ read: 'd/one' }),
          said({ list: 'd' }, '${count}: ${text}'),
          said({ list: { path: 'd', match: '*it*.txt' } }, '${body[0]}'),
          [{ list: { path: 'd', match: '*.csv' } }],
          [{ delete: name }, { delete: 'd/sub/' }, { delete: 'd/' }],
          said({ delete: 'd' }),
        ]),
      ).toEqual([
        ...['done', 'done', 'done', '1 of 7', 'done', 'done', '{"a":1}!', `Failed (${missing})`],
        ...[`2: sub/, ${name.slice(2)}`, name.slice(2), 'Failed (1)', 'Ok', `Failed (${missing})`],
      ]);
    });

    it('list names that start with a dot, and fail for what is no folder', async () => {
      expect(
        await outputs([
          [{ mkdir: 'd' }, { mkdir: 'd/.git' }, { write: { path: 'd/.env' } }, { write: { path: 'd/a' } }],
          said({ list: 'd' }, '${text}'),
          said({ list: 'd/.git/' }, '${count}'),
          said({ list: 'd/absent' }),
          [{ list: 'd/*' }],
          [{ list: 'd/a' }],
          [{ delete: 'd/.git/' }, { delete: 'd/.env' }, { delete: 'd/a' }, { delete: 'd/' }],
        ]),
      ).toEqual(['Ok', '.env, .git/, a', '0', `Failed (${missing})`, 'Failed (1)', 'Failed (1)', 'Ok']);
    });

    it.each(['-x', '-a', 'a*', '[ab]?', '{a,b}', 'two  words', ' lead', 'café', '"q"', 'total 1'])(
      'take %j for a name',
      async (name) => {
        const file = `${name}/${name}`;
        expect(
          await outputs(
            [
              [{ mkdir: 'ab' }, { write: { path: 'ab/other' } }],
              said({ list: name }),
              [
                { mkdir: name },
                { write: { path: name + '.txt', body: 'in' } },
                { move: { from: name + '.txt', to: file } },
              ],
              said({ list: name }, '<${text}>'),
              [{ list: { where: { that: '${body} contains ${folder}' } } }],
              said({ read: file }, '${text}'),
              [{ delete: file }, { delete: `${name}/` }, { delete: 'ab/other' }, { delete: 'ab/' }],
            ],
            {},
            { folder: `${name}/` },
          ),
        ).toEqual(['Ok', `Failed (${missing})`, 'Ok', `<${name}>`, 'Ok', 'in', 'Ok']);
      },
    );

    it('keep bytes as they are, also none', async () => {
      const copied = (content: object) => ({
        steps: [
          { write: { path: 'b', ...content } },
          { read: 'b' },
          { set: { got: '${hex}' } },
          { delete: 'b' },
        ],
        output: '<${got}>',
      });
      const files = { 'b.bin': Uint8Array.of(0xff, 0, 0x0d, 0x0a, 0x0a) };
      expect(await outputs([copied({ copy: 'b.bin' }), copied({})], files)).toEqual(['<ff000d0a0a>', '<>']);
    });

    it('wait for a file, and for its end', async () => {
      const late = [{ wait: '30ms' }, { write: { path: 'w', body: 'half' } }, { wait: '30ms' }];
      expect(
        await outputs([
          said({ read: { path: 'w', wait: '20ms' } }),
          [{ async: [...late, { write: { path: 'w', body: ' and end', append: true } }] }],
          said({ read: { path: 'w', wait: '60s', where: { contains: 'end' } } }, '${text}'),
          [{ delete: 'w' }],
        ]),
      ).toEqual([`Failed (${missing})`, 'Ok', 'half and end', 'Ok']);
    });
  });
}
