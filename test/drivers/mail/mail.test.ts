import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { linksIn } from '../../../src/drivers/mail/parse.js';
import { useCertificate } from '../../support/certificates.js';
import { testExamples } from '../../support/doc-examples.js';
import { useServer } from '../../support/servers/sockets.js';
import { driverContract } from '../contract.js';
import { inOrder, said } from '../steps.js';

const certificate = useCertificate();
const serverTls = () => ({ tls: { cert: certificate.certFile, key: certificate.keyFile } });
const both = (client = {}, server = {}, url = 'smtp://127.0.0.1:${port}') => ({
  endpoints: { out: { url, timeout: '60s', ...client }, inbox: { url, listen: true, ...server } },
});
const send = (more = {}) => ({ send: { from: 'Ann <ann@example.com>', to: 'bob@example.com', ...more } });
const got = (output: string) => said({ receive: { timeout: 0 } }, output);

driverContract('mail', {
  project: both,
  files: { 'big.bin': new Uint8Array(13 * 2 ** 20) },
  put: [send({ subject: '${value}', body: '${value}' })],
  take: (timeout) => [{ receive: { timeout } }],
  receive: (args) => ({ receive: args }),
  value: '${subject}',
  lineBreaks: 'refused',
  refused: (port) => both({ url: `smtp://127.0.0.1:${port}` }),
  wrongPassword: (password) => both({ user: 'ann', password }, { user: 'ann', password: 'right' }),
  badCertificate: () => both({}, serverTls()),
  limits: {
    'a large mail': [
      { ...send({ attachments: [{ name: 'big', copy: 'big.bin' }] }), ignoreFailure: true },
      'receive',
    ],
  },
});

it('carries addresses, headers, HTML and attachments', async () => {
  const mail = send({
    to: ['bob@example.com', 'Cé <ce@example.com>'],
    bcc: 'dan@example.com',
    headers: { 'X-Kind': 'žádost' },
    body: 'a\r\n.\r\nQUIT\n',
    html: '<a href="http://127.0.0.1/a?b=1&amp;c=${name}">${name}</a>',
    attachments: [
      { name: 'ž.csv', body: 'a,b\n' },
      { name: 'b', type: 'image/png', hex: 'ff 00' },
    ],
  });
  const expected = {
    text: 'a\n.\nQUIT',
    headers: { 'x-kind': 'žádost', bcc: null },
    fields: {
      from: 'ann@example.com',
      to: 'bob@example.com, ce@example.com',
      recipients: ['bob@example.com', 'ce@example.com', 'dan@example.com'],
      html: '@contains(>&lt;b&gt;</a>)@',
      links: ['http://127.0.0.1/a?b=1&c=<b>'],
    },
  };
  const outputs = await inOrder({ ...both(), variables: { name: '<b>' } }, [
    said(mail),
    got('${attachments[0].name} ${attachments[0].type} ${attachments[0].text}${attachments[1].base64}'),
    [{ expect: expected }],
  ]);
  expect(outputs).toEqual(['250', 'ž.csv text/csv a,b\n/wA=', 'Ok']);
});

it('keeps every value of a repeated header', async () => {
  const mail = send({ headers: { 'X-Hop': 'one', 'x-hop': 'two' } });
  const output = "${header.x-hop} ${allHeaders['x-hop']} ${allHeaders.to}";
  expect(await inOrder(both(), [[mail], got(output)])).toEqual([
    'Ok',
    'one ["one","two"] ["bob@example.com"]',
  ]);
});

it('refuses when it is told to, once', async () => {
  expect(
    await inOrder(both(), [
      [
        { refuseNext: { status: 451 } },
        { refuseNext: { at: 'sender' } },
        { refuseNext: { at: 'recipient' } },
      ],
      said(send()),
      said(send()),
      said(send({ cc: 'ce@example.com' }), '${status} ${rejected}'),
      got('${recipients}'),
      got(''),
    ]),
  ).toEqual([
    'Ok',
    'Failed (451)',
    'Failed (550)',
    '250 ["bob@example.com"]',
    '["ce@example.com"]',
    'Failed (silence)',
  ]);
});

it.each(['smtp', 'smtps'])('logs in over TLS: %s', async (scheme) => {
  const login = { user: 'ann', password: 'right' };
  const keys = both(
    { ...login, tls: { ca: certificate.certFile } },
    { ...login, ...serverTls() },
    `${scheme}://127.0.0.1:\${port}`,
  );
  expect(await inOrder(keys, [said(send({ body: 'a' })), got('${text}')])).toEqual(['250', 'a']);
});

it('sends nothing in the clear when TLS was asked for', async () => {
  await expect(inOrder(both({ tls: {} }), [[send()]])).rejects.toThrow(/STARTTLS/);
});

/** Holds this process up, as a busy machine does, so that several timers are due at once. */
const stall = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);

it.each([
  ['Failed (silence)', '200ms', (socket: Socket) => socket.resume()],
  ['Failed (silence)', '200ms', (socket: Socket) => (socket.resume(), setTimeout(stall, 50))],
  ['Failed (closed)', '60s', (socket: Socket) => socket.end('220 hello\r\n').resume()],
  ['Failed (closed)', '60s', (socket: Socket) => socket.end().resume()],
  ['Failed (554)', '60s', (socket: Socket) => socket.end('554 go away\r\n').resume()],
])('gives %s, and does not try again', async (output, timeout, behave) => {
  let connections = 0;
  const server = createServer((socket) => (connections++, behave(socket.on('error', () => undefined))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `smtp://127.0.0.1:${(server.address() as AddressInfo).port}`;
  expect([await inOrder({ endpoints: { out: { url, timeout } } }, [said(send())]), connections]).toEqual([
    [output],
    1,
  ]);
});

const busy = useServer(() =>
  createServer((socket) => {
    socket.on('data', (line) =>
      socket.write(/^EHLO/.test(`${line}`) ? '250-a\r\n250 AUTH PLAIN\r\n' : '454 later\r\n'),
    );
    socket.write('220 hello\r\n');
  }),
);
const endless = useServer(() => createServer((socket) => socket.write(Buffer.alloc(2 ** 21, '2'))));
const to = ({ port }) => ({
  endpoints: { out: { url: `smtp://ann:right@127.0.0.1:${port}`, timeout: '60s' } },
});

it('tells a login that must wait from a wrong password', async () => {
  expect(await inOrder(to(busy), [said(send())])).toEqual(['Failed (454)']);
});

it('has limits for a reply, and for recipients', async () => {
  await expect(inOrder(to(endless), [[send()]])).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  const bcc = Array.from({ length: 1000 }, (_, index) => `u${index}@example.com`);
  expect(await inOrder(both(), [said(send({ bcc }), '${rejected}')])).toEqual(['["u999@example.com"]']);
});

it('finds links as a reader would', () => {
  const text = 'Go to http://a.test/x?t=1. Or (http://a.test/y), <https://a.test/w_(z)>!';
  const html = `<a HREF='http://a.test/x?t&#x3D;1'>a</a> <a href=http://a.test/q?a&#38;b>b</a> <a href="mailto:a@a.test">`;
  expect(linksIn(text, html)).toEqual([
    'http://a.test/x?t=1',
    'http://a.test/y',
    'https://a.test/w_(z)',
    'http://a.test/q?a&b',
  ]);
});

testExamples('docs/drivers/mail.md');
