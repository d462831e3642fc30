import { expect, it } from 'vitest';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { httpDriver } from '../../../src/drivers/http/index.js';
import { httpServerDriver } from '../../../src/drivers/http/server/index.js';
import { testExamples } from '../../support/doc-examples.js';
import { describeWith } from '../../support/programs.js';
import { useAuthority, useSecureServer } from './authority.js';
import { guards } from './guards.js';
import { feedRoutes, routes, useProxy, useServer } from './servers.js';

const PAGES = ['http', 'http-streams', 'http-authentication', 'soap', 'simulated-servers'].map(
  (name) => `docs/${name}.md`,
);

describeWith('openssl', 'the examples', () => {
  const authority = useAuthority();
  const [plain, secure, proxy] = [
    useServer({ ...routes, ...feedRoutes(), ...guards }),
    useSecureServer(authority),
    useProxy(),
  ];
  for (const page of PAGES)
    testExamples(page, {
      defaults: () => ({ endpoints: `{ api: "${plain.url}" }` }),
      adapt: (yaml) =>
        yaml
          .replace(
            /127.0.0.1:(3000|3443|3128)\b/g,
            (_, port) => new URL({ 3000: plain, 3443: secure, 3128: proxy }[port].url).host,
          )
          .replace(/\w+\.(pem|key)\b/g, `${authority.folder}/$&`),
    });
});

it('names every action, key, setting and field', () => {
  const page = PAGES.map((path) => readFileSync(path, 'utf8')).join('');
  // The keys under `where` and `until` are those of the page on checks.
  const keysOf = (json) =>
    typeof json === 'object' && json !== null
      ? [
          ...Object.keys(json.properties ?? {}),
          ...Object.entries(json).flatMap(([key, inner]) =>
            /^(where|until)$/.test(key) ? [] : keysOf(inner),
          ),
        ]
      : [];
  const { respond, stub } = httpServerDriver.actions;
  const actions = { ...httpDriver.actions, respond, stub };
  const schemas = [
    httpDriver.settings,
    httpServerDriver.settings,
    ...Object.values(actions).map(({ schema }) => schema),
  ];
  const names = [
    ...Object.keys(actions),
    ...schemas.flatMap((schema) => keysOf(z.toJSONSchema(schema, { io: 'input' }))),
    ...httpDriver.fields!,
  ];
  expect(names).toContain('clientAuth');
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
