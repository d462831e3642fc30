/** Listings from servers that differ from vsftpd. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { inOrder, said } from '../steps.js';
import { collectWarnings } from '../../support/warnings.js';

const unix = (...names: string[]) => names.map((name) => `-rw-r--r-- 1 ftp ftp 3 Jan 01 12:00 ${name}`);
const MLST = { FEAT: '211-Features\r\n MLST type*;\r\n211 End' };

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** Lists the folder `d` of a server that has a reply, or the lines of a listing, for each command in `script`. */
async function listed(script: Record<string, string | string[]>, end = '226 Done'): Promise<string> {
  const data = createServer((socket) => socket.on('error', () => undefined));
  const usual = { USER: '230 In', TYPE: '200 Ok', PWD: '257 "/"', CWD: '250 Ok' };
  const dataPort = await listen(data);
  const control = createServer({ noDelay: true }, (socket) => {
    const reply = (text: string) => void socket.write(`${text}\r\n`);
    let transfer: Promise<Socket[]>;
    socket.on('error', () => undefined);
    reply('220 Hello');
    createInterface(socket)
      .on('error', () => undefined)
      .on('line', async (line) => {
        if (line === 'EPSV') {
          transfer = once(data, 'connection');
          return reply(`229 Passive (|||${dataPort}|)`);
        }
        const answer = script[line] ?? usual[line.split(' ')[0]] ?? '500 Unknown';
        if (typeof answer === 'string') return reply(answer);
        reply('150 Here');
        (await transfer)[0].end(answer.map((entry) => `${entry}\r\n`).join(''), () => reply(end));
      });
  });
  const endpoints = { server: `ftp://ann@127.0.0.1:${await listen(control)}` };
  return (await inOrder({ endpoints }, [said({ list: 'd' }, '${text}')]))[0];
}

it.each([
  ['has MLSD', { ...MLST, MLSD: ['type=cdir; /d', 'type=file; .a', 'type=dir; b c'] }, '.a, b c/'],
  ['names MLST and lacks MLSD', { ...MLST, 'LIST -a': unix('.a', 'b'), LIST: unix('b') }, '.a, b'],
  ['refuses MLSD here', { ...MLST, MLSD: '550 Denied', LIST: [] }, 'Failed (550)'],
  ['refuses -a', { 'LIST -a': '501 No options', LIST: unix('.a', 'b') }, '.a, b'],
  ['finds no file -a', { 'LIST -a': [], LIST: unix('b') }, 'b'],
  ['finds a file -a', { 'LIST -a': unix('-a'), LIST: unix('-a', 'b') }, '-a, b'],
  ['finds a folder -a', { 'LIST -a': unix('.inner'), LIST: unix('-a', 'b') }, '-a, b'],
  ['refuses any listing', { 'LIST -a': '550 Denied', LIST: '550 Denied' }, 'Failed (550)'],
  ['lists as DOS does', { LIST: ['01-31-30  09:00AM       <DIR>          a b'] }, 'a b/'],
  ['marks security contexts', { LIST: ['total 1', unix('a')[0].replace(' ', '. '), ...unix('b')] }, 'a, b'],
])('lists on a server that %s', async (_, script, expected) => expect(await listed(script)).toBe(expected));

it('warns of a line that it cannot read, and gives up if it can read none', async () => {
  const warnings = collectWarnings();
  expect(await listed({ LIST: ['odd', ...unix('b')] })).toBe('b');
  expect(warnings).toEqual([expect.stringContaining('left lines out of a listing')]);
  await expect(listed({ LIST: ['odd'] })).rejects.toThrow('does not have the form');
});

it('does not take a part of a listing for the whole', async () => {
  await expect(listed({ LIST: unix('a') }, '226 Output truncated to 1 matches')).rejects.toThrow(
    'cut the listing short',
  );
});

it('does not go on in the wrong folder', async () => {
  await expect(listed({ LIST: [], 'CWD /': '550 Gone' })).rejects.toThrow('refused to go back to /');
});
