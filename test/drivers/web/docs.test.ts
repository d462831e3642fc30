import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { webDriver } from '../../../src/drivers/web/index.js';
import { describeWithChromium } from '../../support/browser.js';
import { ROOT } from '../../support/cli.js';
import { codeBlocks, testExamples } from '../../support/doc-examples.js';
import { useSharedBrowser, useSite } from './site.js';

describeWithChromium('the manual of the browser', () => {
  useSharedBrowser();
  const site = useSite();
  testExamples('docs/browser.md', {
    defaults: () => ({ endpoints: `{ shop: { url: "${site.url}", driver: web } }` }),
    adapt: (yaml) =>
      yaml
        .replaceAll('http://127.0.0.1:3000', site.url)
        .replace(/red\.png|list\.csv/g, (name) => join(import.meta.dirname, 'site', name)),
  });
});

it('shows each action and names each setting', () => {
  const examples = codeBlocks('docs/browser.md')
    .map(({ code }) => code)
    .join('\n');
  const ofBots = ['bot', 'route'];
  const page = readFileSync(join(ROOT, 'docs/browser.md'), 'utf8');
  expect(
    Object.keys(webDriver.actions).filter((key) => !ofBots.includes(key) && !examples.includes(`- ${key}:`)),
  ).toEqual([]);
  expect(Object.keys(webDriver.settings.shape).filter((key) => !page.includes(`| \`${key}\``))).toEqual([]);
});
