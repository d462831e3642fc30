/** What the actions on files promise, wherever the files are. */
import { describe, expect, it } from 'vitest';
import { inOrder, said } from './steps.js';

/** `missing` is the status for a file that is not there. The endpoint's folder is left as it was found. */
export function fileContract(title: string, endpoint: () => unknown, missing: string): void {
  const outputs = (symbols: unknown[], files = {}) =>
    inOrder({ endpoints: { there: endpoint() } }, symbols, files);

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
