// A mapper for a counter modulo 3. Arguments such as `silent` or `boot=300` give it the habits that real mappers have.
import { appendFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const habits = Object.fromEntries(process.argv.slice(2).map((word) => [...word.split('='), true]));
const { resetWord = 'reset', modulus = 3 } = habits;
const SPECIAL = {
  empty: '',
  bom: '\uFEFFmarked',
  latin: Buffer.from([0x63, 0x61, 0x66, 0xe9, 0x80]),
  long: 'x'.repeat(2 ** 20),
  worker: process.env.STATEGLASS_WORKER,
  token: process.env.TOKEN,
};

async function serve(input, output) {
  const held = [];
  const say = (line) => {
    const bytes = Buffer.concat([
      Buffer.from(line),
      Buffer.from(habits.crlf ? '\r\n' : habits.noBreak ? '' : '\n'),
    ]);
    if (habits.noFlush) held.push(bytes);
    else output.write(bytes);
  };
  for (let i = 0; i < (habits.banner ?? 0); i++) say(habits.bannerText ?? `banner ${i}`);
  await sleep(Number(habits.boot ?? 0));
  let [count, resets] = [0, 0];
  for await (const line of createInterface({ input })) {
    if (habits.log) console.error(`got ${line} ${process.env.TOKEN ?? ''}`.padEnd(habits.log));
    if (line === resetWord) {
      if (habits.slowReset) await sleep(Number(habits.slowReset));
      count = 0;
      if (!habits.silent) say(habits.numbered ? `reset ${++resets}` : 'ok');
      continue;
    }
    if (line === 'hang') await sleep(1e9);
    if (line === 'quit') process.exit(0);
    if (line === 'mute') continue;
    if (line === 'endless') output.write('x'.repeat(17 * 2 ** 20));
    if (line === habits.twice) say('debug');
    if (line === habits.twice && habits.gap) await sleep(Number(habits.gap));
    if (line === 'inc') count = (count + 1) % modulus;
    if (habits.crash && count === 2) throw new Error('the counter broke');
    say(SPECIAL[line] ?? (line === 'inc' ? 'ok' : line === 'get' ? String(count) : `unknown ${line}`));
  }
  if (habits.farewell) say('bye');
  output.end(Buffer.concat(held));
}

if (habits.pids) appendFileSync(habits.pids, `${process.pid}\n`);
if (habits.broken) throw new Error('a module is missing');
if (habits.port) {
  let isTaken = false;
  createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => {});
    if (habits.single && isTaken) return;
    isTaken = true;
    void serve(socket, socket);
  }).listen(habits.port, '127.0.0.1', () => console.log('listening'));
} else await serve(process.stdin, process.stdout);
