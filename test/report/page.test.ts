import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { mealy } from '../../src/automata/index.js';
import { readModel } from '../../src/formats/index.js';
import { learn } from '../../src/learning/learn.js';
import { Curve } from '../../src/report/curve.js';
import { toHtml } from '../../src/report/html.js';
import { testConformance } from '../../src/testing/index.js';
import { describeWithChromium, useBrowser } from '../support/browser.js';
import { scratch } from '../support/cli.js';
import { login, ring } from '../support/models.js';
import { simulated } from '../support/mutants.js';
import { protocol } from './models.js';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

const count = (page: Page, selector: string) => page.locator(selector).count();
const text = (page: Page, selector: string) => page.locator(selector).innerText();
const selected = (page: Page) => page.locator('.state.selected').getAttribute('data-state');
const transform = (page: Page) => page.locator('.drawing > g').getAttribute('transform');

describeWithChromium('the report', () => {
  const browser = useBrowser();

  /** With no network. The test fails if the page asks for anything, or has an error. */
  async function open(html: string, colorScheme: 'light' | 'dark' = 'light') {
    const url = pathToFileURL(join(await scratch({ 'report.html': html }), 'report.html')).href;
    const page = await browser().newPage({ offline: true, colorScheme });
    page.setDefaultTimeout(100_000);
    const trouble: string[] = [];
    page.on(
      'request',
      (request) => request.url() === url || request.url().startsWith('data:') || trouble.push(request.url()),
    );
    page.on('pageerror', ({ message }) => trouble.push(message));
    page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(trouble).toEqual([]);
    });
    await page.goto(url);
    await page.waitForSelector('.state');
    return page;
  }

  it('has a green banner only without a caveat, and shows each as text with what was ruled out', async () => {
    const model = protocol(3);
    const learning = await learn({ inputs: model.inputs, system: simulated(model), tester: 'wp' });
    const caveats = [{ code: 'ANY_CODE', message: 'First line, <b>hunter2</b>.\nSecond line.' }];
    const mask = (shown: string) => shown.replaceAll('hunter2', '***');
    const sound = await open(await toHtml(learning.model, { learning: { ...learning, caveats: [] } }));
    const doubtful = await open(await toHtml(learning.model, { learning: { ...learning, caveats }, mask }));
    expect([await count(sound, '.verdict.good'), await count(doubtful, '.verdict.good')]).toEqual([1, 0]);
    expect(await text(doubtful, '.caveat')).toBe('ANY_CODE\nFirst line, <b>***</b>.\nSecond line.');
    expect(await text(sound, '#summary')).toMatch(/Ruled out:.*\(2 more than the model\)/s);
  });

  it('starts without loops and sinks, and hides what the reader asks', async () => {
    const page = await open(await toHtml(protocol(20)));
    const drawn = async () => [await count(page, '.state'), await count(page, '[data-edge]')];
    expect(await drawn()).toEqual([20, 20]);
    await page.getByLabel('Sinks').check();
    expect(await drawn()).toEqual([21, 40]); // junk and bye share an edge
    await page.getByLabel('Self-loops').check();
    expect(await drawn()).toEqual([21, 61]);
    await page.getByText('Hide by output').click();
    await page.getByLabel('pong').check();
    expect(await drawn()).toEqual([21, 41]);
    expect(await text(page, '#caption')).toContain('Hidden: 1 output');
  });

  it('explains a clicked state, and steps through a typed trace, hidden edges too', async () => {
    const page = await open(await toHtml(protocol(20)));
    await page.click('[data-state="2"]');
    expect(await text(page, '#state')).toMatch(/Reached by\s*NEXT\(a,b\), NEXT\(a,b\)[^]*junk\s+alert\s+20/);
    await page.getByLabel('Trace').fill('NEXT(a,b), ping junk');
    expect([await selected(page), await count(page, '.edge.taken')]).toEqual(['20', 3]);
    await page.getByLabel('Step back').click();
    expect([await selected(page), await count(page, '.edge.taken')]).toEqual(['1', 2]);
    await page.getByLabel('Trace').fill('ping, pnig');
    expect(await text(page, '.problem')).toBe('"pnig" is not an input.');
  });

  it('pans and zooms, works by keyboard, and has two themes', async () => {
    const page = await open(await toHtml(login()), 'dark');
    const seen = [await transform(page)];
    await page.mouse.move(60, 200);
    await page.mouse.down();
    await page.mouse.move(100, 240);
    await page.mouse.up();
    seen.push(await transform(page));
    await page.locator('.drawing').focus();
    for (const key of ['+', 'ArrowLeft', '0'])
      seen.push(await page.keyboard.press(key).then(() => transform(page)));
    expect([new Set(seen).size, seen.at(-1)]).toEqual([4, seen[0]]);
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect(await selected(page)).toBe('2');

    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).not.toBe('rgb(255, 255, 255)');
    await page.getByText('Light theme').press('Enter');
    expect(await background()).toBe('rgb(255, 255, 255)');
  });

  it('marks a failure, shows its attachments, and keeps all text as text', async () => {
    const hostile = '</script><!--<img src=x onerror=alert(1)>]]>';
    const machine = (output: string) =>
      mealy.from({ initial: 's', states: { s: { [hostile]: { to: 's', output } } } });
    const attachments = () => [
      { name: hostile, mediaType: 'text/html', content: hostile },
      { name: 'screen', mediaType: 'image/png', content: Buffer.from(PIXEL, 'base64') },
    ];
    const test = await testConformance({
      model: machine('x'),
      system: { ...simulated(machine(hostile)), attachments },
    });
    const page = await open(await toHtml(machine('x'), { title: hostile, test }));
    expect([await page.title(), await text(page, 'h1'), await text(page, '.finding pre')]).toEqual([
      hostile,
      hostile,
      hostile,
    ]);
    expect(await page.locator('.edge.marked title').textContent()).toBe(`${hostile} / x`);
    expect(await page.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(1);
  });

  it('marks differences on both models', async () => {
    const page = await open(await toHtml(login(), { comparedWith: login({ readsAfterLogout: true }) }));
    expect([await count(page, '.edge.marked'), await count(page, '.state.marked')]).toEqual([1, 0]);
    await page.getByRole('button', { name: 'B', exact: true }).click();
    expect([await count(page, '.edge.marked'), await count(page, '.state.marked')]).toEqual([1, 1]);
    expect(await selected(page)).toBe('4');
  });

  it('charts states against cost', async () => {
    const curve = new Curve();
    const options = { inputs: login().inputs, system: simulated(login()), tester: login() };
    const result = await learn({ ...options, onProgress: (progress) => curve.add(progress) });
    const page = await open(await toHtml(result.model, { learning: { ...result, curve: curve.points } }));
    expect(await page.locator('.chart').getAttribute('aria-label')).toContain(
      `4 after ${result.stats.inputs}`,
    );
    expect(await page.locator('.chart .line').getAttribute('d')).toMatch(/^M[\d.,]+(?:L[\d.,]+){3,}$/);
  });

  it("shows one state's neighbourhood in a large model", async () => {
    const data = process.env.STATEGLASS_DATA;
    const page = await open(
      await toHtml(data ? await readModel(join(data, 'models/large/esm.dot')) : ring(2000)),
    );
    await page.getByLabel('State number').fill('1234');
    await page.keyboard.press('Enter');
    expect([await selected(page), await text(page, '#caption')]).toEqual([
      '1234',
      expect.stringContaining('Around state 1234'),
    ]);
    expect(await count(page, '.state')).toBeLessThan(30);
  });
});
