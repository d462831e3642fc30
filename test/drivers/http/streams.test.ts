import { setTimeout as sleep } from 'node:timers/promises';
import { constants, createBrotliCompress, createDeflate, createDeflateRaw, createGzip } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { parserOf, type Format } from '../../../src/drivers/http/streams/formats.js';
import { ask, projectOf } from '../../support/projects.js';
import { driverContract, yamlOf } from '../contract.js';
import { EVENTS, feedRoutes, json, routes, useProxy, useServer } from './servers.js';

const LINES = 'application/x-ndjson';
const COMPRESSORS = {
  gzip: createGzip,
  deflate: createDeflate,
  raw: createDeflateRaw,
  br: createBrotliCompress,
};
let isJobDone = false;

const server = useServer({
  ...routes,
  ...feedRoutes(),
  /** Sends each `chunk` by itself, and `then` ends, cuts the connection, or stays open. */
  async chunks({ query }, response) {
    const { type = EVENTS['content-type'], status = 200, then = 'end', ...rest } = Object.fromEntries(query);
    delete rest.chunk;
    response.writeHead(Number(status), { 'content-type': type, ...rest }).flushHeaders();
    for (const chunk of query.getAll('chunk')) await sleep(10, response.write(chunk));
    if (then === 'end') response.end();
    if (then === 'cut') response.destroy();
  },
  compressed({ query }, response) {
    const coding = query.get('coding')!;
    response.writeHead(200, { ...EVENTS, 'content-encoding': coding.replace('raw', 'deflate') });
    const flush = coding === 'br' ? constants.BROTLI_OPERATION_FLUSH : constants.Z_SYNC_FLUSH;
    const compressor = COMPRESSORS[coding]({ flush });
    compressor.pipe(response);
    compressor.write('data: {"n":1}\n\n');
  },
  many({ query }, response) {
    const [times, text] = [Number(query.get('times')), query.get('text')!];
    response.writeHead(200, { 'content-type': query.get('type') ?? LINES }).write(text.repeat(times));
    response.end();
  },
  async job({ method, headers }, response) {
    if (method === 'GET' && !headers['x-start']) return json(response, isJobDone);
    isJobDone = false;
    response.writeHead(200, { 'content-type': LINES }).write('{"done":false}\n');
    await sleep(50);
    isJobDone = true;
    response.end('{"done":true}\n');
  },
});
const proxy = useProxy();

type Keys = Record<string, unknown>;

/** Nothing here may wait for the endpoint's timeout. */
const load = (symbols: Keys, keys: Keys = {}, options?: Parameters<typeof projectOf>[1]) =>
  projectOf(yamlOf({ endpoints: { api: { url: server.url, timeout: '1h' } }, symbols, ...keys }), options);

const outputOf = async (steps: unknown[], output = '${text}', keys: Keys = {}) =>
  (await ask(await load({ go: { steps, output } }, keys), ['go']))[0][0];

const chunks = (chunk: string[], query: Keys = {}, args: Keys = {}) => ({
  request: { path: '/chunks', query: { chunk, ...query }, ...args },
});
const next = (args: Keys = {}) => ({ receive: args, errorOutput: '${status}' });
const publish = (body: string) => ({ request: { method: 'POST', path: '/publish', body } });

driverContract('event streams', {
  project: () => ({ endpoints: { api: server.url }, reset: [{ request: 'GET /feed' }] }),
  put: [{ request: { method: 'POST', path: '/publish', json: { value: '${value}' } } }],
  take: (timeout) => [{ receive: { timeout } }],
  value: '${body.value}',
  receive: (args) => ({ receive: args }),
  hangUp: [{ request: 'POST /finish' }],
  limits: {
    'too many unread events': [
      { request: { path: '/many', query: { text: '1\n', times: 20_000 } } },
      { receive: { where: { text: '2' } } },
    ],
    'an event that does not end': [
      { request: { path: '/many', query: { text: 'data', times: 5e6, type: 'text/event-stream' } } },
      'receive',
    ],
    'a body that is too large': [
      { request: { path: '/many', query: { text: 'ab\n', times: 6e6 } } },
      { expect: { contains: 'ab' } },
    ],
  },
});

describe('the bytes of a stream, wherever they are cut,', () => {
  const parsed = (format: Format, parts: Buffer[], ends: boolean) => {
    const events: unknown[] = [];
    const parser = parserOf(format, {}, ({ text, fields }) => events.push({ text, ...fields }));
    for (const part of parts) parser.push(part);
    if (ends) parser.end();
    return events;
  };
  const expectEvents = (format: Format, text: string, expected: unknown[], ends = false) => {
    const bytes = Buffer.from(text);
    for (let at = 0; at <= bytes.length; at++)
      expect(parsed(format, [bytes.subarray(0, at), bytes.subarray(at)], ends)).toEqual(expected);
    const singly = [...bytes].map((byte) => Buffer.of(byte));
    expect(parsed(format, singly, ends)).toEqual(expected);
  };

  it.each(['\n', '\r\n', '\r'])('give the same events, with %j after a line', (ending) => {
    const text = '\uFEFFdata: é🐎\n\n: alive\n\nretry: 5\nevent: add\nid: 7\ndata:a\ndata: b\n\ndata\n\n';
    expectEvents('events', text.replaceAll('\n', ending), [
      { text: 'é🐎', event: 'message', id: null },
      { text: 'a\nb', event: 'add', id: '7' },
      { text: '', event: 'message', id: '7' },
    ]);
  });

  it('give no event that lacks its blank line', () => {
    expectEvents('events', 'data: half\n', [], true);
  });

  it('give the same lines', () => {
    const lines = [{ text: '{"a":"é"}' }, { text: '2' }, { text: '3' }];
    expectEvents('lines', '\uFEFF{"a":"é"}\r\n\n \n\x1e2\n3', lines, true);
  });
});

describe('receive', () => {
  it.each([
    LINES,
    'application/jsonl; charset=utf-8',
    'application/x-jsonlines',
    'application/geo+json-seq',
    'application/stream+json',
    'application/json;stream=watch',
  ])('takes the lines of %s', async (type) => {
    const steps = [chunks(['{"n":1}\n{"n"', ':2}\n'], { type, then: 'stay' }), next({ count: 2 })];
    expect(await outputOf(steps, '${body[1].n}')).toBe('2');
  });

  it.each([
    ['lines', '{"n":1}\n'],
    ['events', 'data: {"n":1}\n\n'],
  ])('takes %s of another type if the request says so', async (stream, chunk) => {
    const open = chunks([chunk], { type: 'application/json', then: 'stay' }, { stream, method: 'POST' });
    expect(await outputOf([open, next()], '${status} ${body.n}')).toBe('200 1');
  });

  it.each([
    ['the request says so', {}, { stream: false }],
    ['the status is an error', { status: 500 }, {}],
    ['the method is HEAD', {}, { method: 'HEAD' }],
  ])('finds no stream if %s', async (_, query, args) => {
    expect(await outputOf([chunks(['data: 1\n\n'], query, args), next()])).toBe('Failed (closed)');
  });

  it.each(Object.keys(COMPRESSORS))('takes an event in %s before the stream ends', async (coding) => {
    expect(await outputOf([{ request: `GET /compressed?coding=${coding}` }, next()], '${body.n}')).toBe('1');
  });

  it('is an error if the compression is not what the header says', async () => {
    const steps = [chunks(['data: 1\n\n'], { 'content-encoding': 'gzip', then: 'stay' }), next()];
    await expect(outputOf(steps)).rejects.toThrow('not gzip');
  });

  it('selects by the name of an event, and takes a comment for silence', async () => {
    const open = chunks(['data: 1\n\n', 'event: b\ndata: 2\n\n', ': alive\n\n'], { then: 'stay' });
    const project = await load({
      b: { steps: [open, next({ where: { fields: { event: 'b' } } })], output: '${text}' },
      next: { steps: [next({ timeout: '50ms' })], output: '${event} ${text}' },
    });
    expect(await ask(project, ['b', 'next', 'next'])).toEqual([['2', 'message 1', 'Failed (silence)']]);
  });

  it.each([
    ['end', '1, 2'],
    ['cut', '1'],
  ])('takes a last line with no line break only from a stream that ends: %s', async (then, expected) => {
    const steps = [chunks(['1\n2'], { type: LINES, then }), next({ quiet: '1h' })];
    expect(await outputOf(steps, '${text} ${closed}')).toBe(`${expected} true`);
  });

  it('works after a redirect, and through a proxy', async () => {
    const endpoints = { api: { url: server.url, proxy: proxy.url.replace('//', '//ada:proxy-pw@') } };
    const open = { request: { path: '/redirect?to=/count', followRedirects: true } };
    expect(await outputOf([open, next()], '${body.n}', { endpoints })).toBe('1');
  });

  it('shows events in the trace, also those that no step took', async () => {
    const texts: string[] = [];
    const go = [chunks(['data: first\n\ndata: second\n\n'], { then: 'stay' }), next()];
    await ask(await load({ go }, {}, { trace: ({ text }) => texts.push(text) }), ['go']);
    expect(texts.slice(-3).join('\n')).toMatch(/first[^]*no step took[^]*second/);
  });
});

describe('several streams', () => {
  const symbols = {
    open: [{ request: { path: '/feed', as: 'feed' } }],
    other: [{ request: 'GET /feed' }],
    count: [{ request: 'POST /count' }],
    publish: { steps: [publish('news')], output: '${body.listeners}' },
    last: { steps: [next()], output: '${text}' },
    named: { steps: [next({ from: 'feed' })], output: '${text}' },
    close: [{ disconnect: { from: 'feed' } }],
    closeAll: ['disconnect'],
  };
  const outputs = async (...words: string[]) =>
    (await ask(await load(symbols), ...words.map((word) => word.split(' ')))).map((one) => one.join(' '));

  it('keep their events apart', async () => {
    expect(await outputs('open count publish last last last named')).toEqual([
      'Ok Ok 1 {"n":1} {"n":2} Failed (closed) news',
    ]);
  });

  it('are closed by name or all at once, and the server has noticed by the next request', async () => {
    expect(await outputs('open open other publish close named publish last closeAll publish last')).toEqual([
      'Ok Ok Ok 3 Ok Failed (closed) 1 news Ok 0 Failed (closed)',
    ]);
  });

  it('end with their query', async () => {
    expect(await outputs('open other', 'publish named')).toEqual(['Ok Ok', '0 Failed (closed)']);
  });

  it('are refused at load under a name that no request gives', async () => {
    await expect(load({ ...symbols, typo: [next({ from: 'fede' })] })).rejects.toThrow(
      'Did you mean "feed"?',
    );
  });
});

describe('the body of a stream', () => {
  const download = chunks(['{"n":1}\n', '{"n":2}\n'], { type: LINES });

  it('is not waited for if only the status and the headers are read', async () => {
    const steps = [{ request: 'GET /feed' }, { expect: { status: 200 } }, { set: { at: '${url}' } }];
    expect(await outputOf(steps, '${status} ${header.content-type}')).toBe('200 text/event-stream');
  });

  it.each(['GET', 'POST'])('is all of its text, and paths read its last JSON: %s', async (method) => {
    const text = ['data: {"n":1}\n\n', 'data: {"n":2}\n\n', 'data: [DONE]\n\n'];
    const output = await outputOf([chunks(text, {}, { method })], '${body.n}|${body}|${text}|${body.length}');
    expect(output).toBe(`2|${text.join('')}|${text.join('')}|44`);
  });

  it.each<[string, unknown[], string, string]>([
    ['a check', [download, { expect: { contains: '2', json: { n: 2 } } }], 'passed', 'passed'],
    ['a function', [download], '${length()} ${size}', '16 16'],
    ['a later request', [download, publish('${text}')], '${status}', '200'],
    ['an errorOutput', [download, { fail: 'no', errorOutput: '${body.n}' }], '', 'Failed (2)'],
    ['a set', [{ set: { a: 'x' } }, download, { set: { a: '${a}x', b: '${size}' } }], '${a}${b}', 'xx16'],
    ['a loop', [{ repeat: { until: '${size} == 16', steps: [download] } }], '${size}', '16'],
  ])('is waited for by %s', async (_, steps, output, expected) => {
    expect(await outputOf(steps, output)).toBe(expected);
  });

  it('may be read by a later input, and leaves the events to receive', async () => {
    const read = { steps: [], output: '${size}' };
    const project = await load({ open: [download], read, next: { steps: [next()], output: '${text}' } });
    expect(await ask(project, ['open', 'read', 'next'])).toEqual([['Ok', '16', '{"n":1}']]);
  });

  it('is there for a step in code, which runs once', async () => {
    const files = {
      'm.js':
        'let runs = 0; export const actions = { look: (_, query) => query.setVariable("seen", `${++runs} ${query.message.text.length}`) };',
    };
    const project = await load(
      { go: { steps: [download, 'look'], output: '${seen}' } },
      { modules: ['./m.js'] },
      { files },
    );
    expect(await ask(project, ['go'])).toEqual([['1 16']]);
  });

  it('may have more lines than may lie unread', async () => {
    const steps = [{ request: { path: '/many', query: { text: '1\n', times: 20_000 } } }];
    expect(await outputOf(steps, '${size}')).toBe('40000');
  });

  it('is what has come, if the stream stays open', async () => {
    const open = chunks(['data: {"n":1}\n\n'], { then: 'stay' }, { timeout: '500ms' });
    expect(await outputOf([open], '${status} ${body.n} ${unfinished}')).toBe('200 1 timeout');
  });

  it('is missing if the connection is cut, and a request that waits for it fails', async () => {
    const cut = (method: string) => ({
      ...chunks(['data: 1\n\n'], { then: 'cut' }, { method }),
      errorOutput: '${status} ${unfinished}',
    });
    expect(await outputOf([cut('GET')], '${text} ${unfinished}')).toBe('<missing> closed');
    expect(await outputOf([cut('POST')])).toBe('Failed (closed closed)');
  });

  it('must end if it has a length', async () => {
    const open = chunks(['1\n'], { type: LINES, 'content-length': 9, then: 'stay' }, { timeout: '500ms' });
    expect(await outputOf([{ ...open, errorOutput: '${unfinished}' }])).toBe('Failed (timeout)');
  });

  it('is over before the next step, after a POST in a project that receives nothing', async () => {
    expect(await outputOf([{ request: 'POST /job' }, { request: 'GET /job' }])).toBe('true');
  });

  it('is over before the next step if it is short, after a GET in a project that receives nothing', async () => {
    expect(
      await outputOf([{ request: { path: '/job', headers: { 'X-Start': 1 } } }, { request: 'GET /job' }]),
    ).toBe('true');
  });
});

it('auto gives the last event of a stream that was waited for, and does not wait for another', async () => {
  const events = ['data: {"error":{"code":-1}}\n\n'];
  expect(await outputOf([chunks(events, {}, { method: 'POST' })], 'auto')).toBe('200 {error: {code: -1}}');
  expect(await outputOf([chunks(events, { then: 'stay' }, { stream: 'events' })], 'auto')).toBe(
    '200 (stream)',
  );
});

describe('beside a socket', () => {
  const url = 'tcp://127.0.0.1:${loop}';
  const keys = () => ({
    ports: ['loop'],
    endpoints: { api: server.url, peer: { url, listen: true, timeout: '20ms' } },
  });

  it('a step that names no endpoint means the socket, unless only a stream takes its keys', async () => {
    const open = [{ request: { path: '/feed', as: 'feed' } }, publish('a')];
    expect(await outputOf([...open, next()], '${text}', keys())).toBe('Failed (silence)');
    expect(await outputOf([...open, next({ from: 'feed' })], '${text}', keys())).toBe('a');
    expect(await outputOf([...open, next({ endpoint: 'api' })], '${text}', keys())).toBe('a');
  });

  it("a mistake in such a step is the socket's", async () => {
    await expect(load({ go: [next({ timout: 1 })] }, keys())).rejects.toThrow('Did you mean "timeout"?');
  });
});

it('knows the fields of an event only in a project that receives', async () => {
  await expect(load({ go: [{ request: 'GET /items/${id}' }] })).rejects.toThrow('Unknown variable "id"');
});
