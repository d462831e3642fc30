import { expect, it } from 'vitest';
import { describeWithChromium } from '../../support/browser.js';
import { outputsOf } from '../../support/projects.js';
import { useSharedBrowser, useSite } from './site.js';

describeWithChromium('a scroll', () => {
  useSharedBrowser();
  const site = useSite();

  it('is waited for, although its event comes only with the next frame', async () => {
    const yaml = `
endpoints: { shop: { url: "${site.url}", driver: web } }
reset: [open: /scroll.html]
symbols:
  down: [scroll: footer, see: { title: footer }]
  up: [scroll: header, see: { title: header }]
  jump: [script: 'scrollTo(0, 9000)', see: { title: footer }]`;
    const word = Array.from({ length: 10 }, () => ['down', 'up', 'jump', 'up']).flat();
    expect(await outputsOf(yaml, ...word)).toEqual(word.map(() => 'Ok'));
  });
});
