import { expect, it } from 'vitest';
import { ask, projectOf } from '../../support/projects.js';
import { useServer } from './servers.js';

const V11 = 'http://schemas.xmlsoap.org/soap/envelope/';
const V12 = 'http://www.w3.org/2003/05/soap-envelope';
const envelope = (namespace: string, inside: string) =>
  `<e:Envelope xmlns:e="${namespace}" xmlns:m="urn:m">${inside}</e:Envelope>`;

let reply = { type: '', body: '' };
let got: { headers; text: string };
const server = useServer({
  '*'({ headers, bytes }, response) {
    got = { headers, text: bytes.toString() };
    response.writeHead(200, { 'content-type': reply.type }).end(reply.body);
  },
});

async function call(args: object, output = '', body = '', type = 'text/xml'): Promise<string> {
  reply = { type, body };
  const symbol = JSON.stringify({ steps: [{ soap: args }], output });
  const files = { 'q.xml': '<?xml version="1.0"?>\n<q>${v}</q>\n' };
  const project = await projectOf(
    `endpoints: { api: "${server.url}" }\nsymbols: { go: ${symbol} }\nvariables: { v: '<&' }`,
    { files },
  );
  return (await ask(project, ['go']))[0][0];
}

it('writes SOAP 1.1, from a file', async () => {
  await call({ action: 'urn:a', soapHeader: '<h soap:mustUnderstand="1"/>', body: 'q.xml' });
  expect(got.headers).toMatchObject({ soapaction: '"urn:a"', 'content-type': 'text/xml; charset=utf-8' });
  expect(got.text).toBe(
    `<soap:Envelope xmlns:soap="${V11}"><soap:Header><h soap:mustUnderstand="1"/></soap:Header><soap:Body><q>&lt;&amp;</q></soap:Body></soap:Envelope>`,
  );
});

it('writes SOAP 1.2', async () => {
  await call({ version: 1.2, action: 'urn:a' });
  expect([got.headers.soapaction, got.headers['content-type']]).toEqual([
    undefined,
    'application/soap+xml; charset=utf-8; action="urn:a"',
  ]);
  expect(got.text).toBe(`<soap:Envelope xmlns:soap="${V12}"><soap:Body></soap:Body></soap:Envelope>`);
});

it.each([
  [false, 'type="text/xml"', 'text/xml; charset=utf-8'],
  [
    true,
    'type="application/xop+xml"; start-info="text/xml"',
    'application/xop+xml; charset=utf-8; type="text/xml"',
  ],
])('writes attachments, with mtom: %s', async (mtom, packing, rootType) => {
  await call({ mtom, attachments: { 'a@b': { hex: '4142' } } });
  const [type, boundary] = got.headers['content-type'].split('; boundary=');
  expect(type).toBe(`multipart/related; ${packing}; start="<envelope@stateglass>"`);
  const head = (type, id) =>
    `\r\nContent-Type: ${type}\r\nContent-Transfer-Encoding: binary\r\nContent-ID: <${id}>\r\n\r\n`;
  expect(got.text.split(`--${boundary}`)).toEqual([
    '',
    expect.stringContaining(`${head(rootType, 'envelope@stateglass')}<soap:Envelope`),
    `${head('application/octet-stream', 'a@b')}AB\r\n`,
    '--\r\n',
  ]);
});

it('reads a payload and a header that inherit their prefixes', async () => {
  const body = envelope(V11, '<e:Header><m:id>7</m:id></e:Header><e:Body> <m:price>3</m:price> </e:Body>');
  const output =
    "${xpath(/m:price)} ${xpath(${soapHeader}, //m:id)} ${soapVersion} ${fault} ${envelope contains 'Envelope'}";
  expect(await call({}, output, body)).toBe('3 7 1.1 null true');
});

it.each([
  [
    V11,
    '<faultcode>e:Client.Auth</faultcode><faultstring>No</faultstring><faultactor>urn:x</faultactor><detail><m:why>w</m:why></detail>',
    'Client.Auth null No urn:x w',
  ],
  [
    V12,
    '<e:Code><e:Value>e:Sender</e:Value><e:Subcode><e:Value>m:Auth</e:Value></e:Subcode></e:Code><e:Reason><e:Text>No</e:Text></e:Reason><e:Detail><m:why>w</m:why></e:Detail>',
    'Sender Auth No null w',
  ],
])('reads a fault of %s', async (namespace, fault, expected) => {
  const output =
    '${fault.code} ${fault.subcode} ${fault.reason} ${fault.actor} ${xpath(${fault.detail}, /m:why)}';
  expect(await call({}, output, envelope(namespace, `<e:Body><e:Fault>${fault}</e:Fault></e:Body>`))).toBe(
    expected,
  );
});

it('reads attachments, wherever the envelope stands among them', async () => {
  const lines = [
    'preamble',
    '--b',
    'Content-ID: <logo>',
    'Content-Transfer-Encoding: base64',
    '',
    'AP8=',
    '--b',
    'content-id: <root>',
    '',
  ];
  const body = [...lines, envelope(V11, '<e:Body><a>1</a></e:Body>'), '--b--'].join('\r\n');
  expect(
    await call(
      {},
      '${xpath(/a)} ${attachments.logo.hex}',
      body,
      'multipart/related; start="<root>"; boundary="b"',
    ),
  ).toBe('1 00ff');
});

it.each(['Bad gateway', '<html>no</html>', ''])('leaves %j as it is', async (body) => {
  expect(await call({}, '${text}', body)).toBe(body);
});
