import { createServer } from 'node:http';
import { expect, it } from 'vitest';
import { WebSocketServer } from 'ws';
import { useCertificate } from '../support/certificates.js';
import { testExamples } from '../support/doc-examples.js';
import { describeWith } from '../support/programs.js';
import { outputsOf } from '../support/projects.js';
import { useServer, useTlsFront } from '../support/servers/sockets.js';
import { driverContract, loopContract, yamlOf } from './contract.js';
import { collectWarnings } from '../support/warnings.js';

describeWith('openssl', 'against ws', () => {
  const certificate = useCertificate();
  const echo = useServer(() => {
    const server = createServer();
    const verifyClient = ({ req }) => req.headers.authorization === `Basic ${btoa('ada:sesame')}`;
    new WebSocketServer({ server, verifyClient }).on('connection', (socket) =>
      socket.on('message', (data, binary) => {
        const command = String(data);
        if (command === 'close') socket.close(4000, 'as asked');
        else if (command === 'drop') socket.terminate();
        else if (command === 'ping') socket.once('pong', () => socket.send('answered')).ping();
        else if (command === 'protocol') socket.send(socket.protocol);
        else if (command === 'huge') socket.send(Buffer.alloc(2 ** 24 + 1));
        else if (command === 'flood') for (let count = 0; count <= 10_000; count++) socket.send('x');
        else socket.send(data, { binary });
      }),
    );
    return server;
  });
  const front = useTlsFront(certificate, () => echo.port);
  const at = (port: number, scheme = 'ws', password = 'sesame', settings = {}) => ({
    endpoints: { e: { url: `${scheme}://ada:${password}@127.0.0.1:${port}`, ...settings } },
  });
  const never = { receive: { where: { text: 'never' }, timeout: '1m' } };
  const run = (steps: unknown[], output: string, settings = {}) =>
    outputsOf(yamlOf({ ...at(echo.port, 'ws', 'sesame', settings), symbols: { s: { steps, output } } }), 's');

  driverContract('WebSocket', {
    project: () => at(echo.port),
    put: [{ send: '${value}' }],
    take: (timeout) => [{ receive: { timeout } }],
    receive: (args) => ({ receive: args }),
    hangUp: [{ send: 'close' }],
    refused: (port) => at(port),
    wrongPassword: (password) => at(echo.port, 'ws', password),
    badCertificate: () => at(front.port, 'wss'),
    limits: { 'a flood': [{ send: 'flood' }, never], 'a large message': [{ send: 'huge' }, never] },
  });
  loopContract('a WebSocket server with TLS', 'wss', () => ({
    tls: { cert: certificate.certFile, key: certificate.keyFile, ca: certificate.certFile },
  }));
  testExamples('docs/drivers/websocket.md');

  it('tells text from binary', async () => {
    const steps = [
      { send: { hex: '00 ff' } },
      { send: 'a' },
      { receive: { count: 2, as: '${binary} ${hex}' } },
    ];
    expect(await run(steps, '${text}')).toEqual(['true 00ff, false 61']);
  });

  it.each([
    ['close', '4000 as asked'],
    ['drop', '1006 '],
  ])('gives the close code after %s', async (command, expected) => {
    expect(await run([{ send: command }, { receive: {}, negated: true }], '${code} ${reason}')).toEqual([
      expected,
    ]);
  });

  it('answers a ping, which is no message', async () => {
    expect(await run([{ send: 'ping' }, 'receive'], '${text}')).toEqual(['answered']);
  });

  it('offers subprotocols', async () => {
    expect(await run([{ send: 'protocol' }, 'receive'], '${text}', { protocols: ['chat'] })).toEqual([
      'chat',
    ]);
  });

  it("fails when a step's handshake is turned down", async () => {
    const steps = [{ connect: { headers: { authorization: 'none' } }, errorOutput: '${status}' }];
    expect(await run(steps, '')).toEqual(['Failed (401)']);
  });

  it("logs in with the URL's password, decoded, also at a step's path", async () => {
    const symbols = { first: [{ send: 'a' }], again: [{ connect: { path: '/other' } }] };
    const project = yamlOf({ ...at(echo.port, 'ws', 'ses%61me'), symbols });
    expect(await outputsOf(project, 'first', 'again')).toEqual(['Ok', 'Ok']);
  });

  it("keeps the endpoint's password and headers from another origin", async () => {
    collectWarnings(); // the header takes the place of the URL's password
    const headers = { authorization: `Basic ${btoa('ada:sesame')}` };
    const s = [{ connect: { path: `ws://127.0.0.1:${echo.port}/` }, errorOutput: '${status}' }];
    const project = yamlOf({ ...at(front.port, 'wss', 'sesame', { headers }), symbols: { s } });
    expect(await outputsOf(project, 's')).toEqual(['Failed (401)']);
  });

  it('refuses a line break in a header, and a reserved close code', async () => {
    await expect(run([{ connect: { headers: { a: 'b\r\nc: d' } } }], '')).rejects.toThrow('line break');
    await expect(run([{ disconnect: { code: 1006 } }], '')).rejects.toThrow('A close code is one of');
  });
});
