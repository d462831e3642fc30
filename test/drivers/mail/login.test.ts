import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { beforeEach, expect, it } from 'vitest';
import { useServer } from '../../support/servers/sockets.js';
import { inOrder, said } from '../steps.js';

let [replies, heard]: [Record<string, string>, string[]] = [{}, []];
beforeEach(() => void (heard = []));

/** It refuses every sender, so a client that gets that far ends with 550. */
const server = useServer(() =>
  createServer((socket) => {
    socket.write('220 hello\r\n');
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', (line) => {
        heard.push(line);
        socket.write(`${{ MAIL: '550 no', ...replies }[line.slice(0, 4)] ?? '250 ok'}\r\n`);
      });
  }),
);

function send(script: typeof replies, login: object = { user: 'ann', password: 'žluť' }) {
  replies = script;
  const endpoints = { out: { url: `smtp://127.0.0.1:${server.port}`, ...login } };
  return inOrder({ endpoints }, [said({ send: { from: 'a@example.com', to: 'b@example.com' } })]);
}

it.each(['250-x\r\n250 8BITMIME', '250-x\r\n250 AUTH GSSAPI XOAUTH2', '502 only HELO'])(
  'sends neither the password nor the mail after %j',
  async (EHLO) => {
    await expect(send({ EHLO })).rejects.toMatchObject({
      code: 'SYSTEM_ERROR',
      message: expect.stringContaining('the server offers no AUTH'),
    });
    expect(heard.filter((line) => /^(AUTH|MAIL)/.test(line))).toEqual([]);
  },
);

it('needs no AUTH without a user', async () => {
  expect(await send({}, {})).toEqual(['Failed (550)']);
});

it.each([
  ['235 in', 'Failed (550)'],
  ['454 not now', 'Failed (454)'],
])('logs in with PLAIN, and reads the reply %s', async (AUTH, output) => {
  expect(await send({ EHLO: '250-x\r\n250 AUTH PLAIN', AUTH })).toEqual([output]);
  expect(heard[1]).toBe(`AUTH PLAIN ${Buffer.from('\0ann\0žluť').toString('base64')}`);
});

it('logs in with another method where PLAIN is not offered', async () => {
  await expect(send({ EHLO: '250-x\r\n250 AUTH LOGIN', AUTH: '535 no' })).rejects.toThrow(
    'refused the credentials',
  );
  expect(heard[1]).toBe('AUTH LOGIN');
});

it('names a missing password', async () => {
  await expect(send({ EHLO: '250-x\r\n250 AUTH PLAIN' }, { user: 'ann' })).rejects.toThrow('no password');
});
