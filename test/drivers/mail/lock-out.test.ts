/** A real server's limit, which no output hints at before it is reached. */
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { SMTPServer } from 'smtp-server';
import { expect, it, onTestFinished } from 'vitest';
import { learn, loadProject } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';

const project = (port: number) => `version: 1
endpoints:
  smtp: tcp://127.0.0.1:${port}
reset:
  - receive
symbols:
  command:
    each: { line: [HELO me, 'MAIL FROM:<a@example.com>', RSET, BOGUS, QUIT] }
    name: \${line}
    steps:
      - send: \${line}
        errorOutput: closed
      - receive: {}
        errorOutput: closed
    output: \${citrus:substring(\${text}, 0, 3)}
`;

it('the default tester finds that smtp-server closes on the tenth unknown command', async () => {
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
  }).on('error', () => {});
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const folder = await scratch({ 'smtp.yaml': project((server.server.address() as AddressInfo).port) });

  const unknown = new Array(10).fill('BOGUS');
  const { model, stopped } = await learn({
    ...(await loadProject(`${folder}/smtp.yaml`)),
    parallel: 8, // the server waits a tenth of a second before it greets
    stopWhen: (hypothesis) => hypothesis.run(unknown).includes('421'),
  });
  expect(stopped).toBe('stopWhen');
  expect(model.run([...unknown, 'RSET']).slice(-3)).toEqual(['500', '421', 'Failed (closed)']);
});
