/** What a two-step HTTP symbol costs beside the same request made with bare undici. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { median, quantile } from 'd3';
import { Agent, request } from 'undici';
import { loadProject } from '../../src/project/index.js';

const ROUNDS = 60;
const WARM_UP_ROUNDS = 20;
const REQUESTS = 200;
const INPUTS_PER_QUERY = 10;

/** In a process of its own, so that the CPU time is the client's alone. It does as little as a server can. */
const SERVER = `
  require('node:http').createServer((request, response) => request.resume().on('end', () => {
    response.writeHead(200, { 'content-type': 'application/json' }).end('{"id":1,"done":false}');
  })).listen(0, '127.0.0.1', function () { console.log(this.address().port); });
  process.stdin.resume().on('end', process.exit);`;

type Side = () => Promise<void>;

export async function run(): Promise<void> {
  const server = spawn(process.execPath, ['-e', SERVER]);
  const url = `http://127.0.0.1:${String((await once(server.stdout, 'data'))[0]).trim()}`;
  const todo = { id: 1, done: false };
  const project = await loadProject({
    version: 1,
    endpoints: { api: url },
    symbols: {
      GET: [{ request: 'GET /todos/1' }, { expect: { status: 200 } }],
      POST: [{ request: { method: 'POST', path: '/todos/1', json: todo } }, { expect: { status: 200 } }],
    },
  });
  const [system, dispatcher] = [await project.system(0), new Agent()];
  const rows: Record<string, Record<string, number | string>> = {};
  try {
    for (const method of ['GET', 'POST'] as const) {
      const bare: Side = async () => {
        for (let count = 0; count < REQUESTS; count++) {
          const content = method === 'POST' && {
            headers: { 'content-type': 'application/json' },
            body: JSON.stringify(todo),
          };
          const { statusCode, body } = await request(`${url}/todos/1`, { method, dispatcher, ...content });
          await body.text();
          if (statusCode !== 200) throw new Error(`The status is ${statusCode}.`);
        }
      };
      const symbol: Side = async () => {
        for (let count = 0; count < REQUESTS; count++) {
          if (count % INPUTS_PER_QUERY === 0) await system.reset();
          const output = await system.step(method);
          if (output !== 'Ok') throw new Error(`The output is ${output}.`);
        }
      };
      for (const [clock, row] of Object.entries(await compare(bare, symbol)))
        rows[`${method}, ${clock}`] = row;
    }
  } finally {
    server.stdin.end();
    await Promise.all([system.close(), dispatcher.close()]);
  }
  console.log(
    `Microseconds per request: medians of ${ROUNDS} rounds, in which the sides take turns at ${REQUESTS} requests`,
  );
  console.table(rows);
}

async function compare(bare: Side, symbol: Side): Promise<Record<string, Record<string, number | string>>> {
  const rounds: Record<'bare' | 'symbol', Times>[] = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const first = round % 2 === 0 ? await time(bare) : undefined;
    const times = { symbol: await time(symbol), bare: first ?? (await time(bare)) };
    if (round >= 0) rounds.push(times);
  }
  const summary = (clock: keyof Times): Record<string, number | string> => {
    const ratios = rounds.map((round) => round.symbol[clock] / round.bare[clock]);
    return {
      undici: Math.round(median(rounds, (round) => round.bare[clock])!),
      symbol: Math.round(median(rounds, (round) => round.symbol[clock])!),
      ratio: Number(median(ratios)!.toFixed(2)),
      'its quartiles': [0.25, 0.75].map((share) => quantile(ratios, share)!.toFixed(2)).join(' to '),
    };
  };
  return { wall: summary('wall'), CPU: summary('cpu') };
}

interface Times {
  readonly wall: number;
  readonly cpu: number;
}

async function time(side: Side): Promise<Times> {
  const [began, used] = [performance.now(), process.cpuUsage()];
  await side();
  const { user, system } = process.cpuUsage(used);
  return { wall: ((performance.now() - began) * 1000) / REQUESTS, cpu: (user + system) / REQUESTS };
}
