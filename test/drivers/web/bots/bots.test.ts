import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { runBot, type BotResult, type BotSource, type RunBotOptions } from '../../../../src/bots/index.js';
import { routeOf } from '../../../../src/drivers/web/bots/in-page/route.js';
import { browserApp } from '../../../../src/drivers/web/bots/open.js';
import { loadProject } from '../../../../src/project/index.js';
import { describeWithChromium } from '../../../support/browser.js';
import { ROOT, scratch } from '../../../support/cli.js';
import { codeBlocks, importable, testExamples } from '../../../support/doc-examples.js';
import { ask, outputsOf, projectOf } from '../../../support/projects.js';
import { useSharedBrowser, useSite } from '../site.js';
import { useNotes } from './notes.js';

const cards = { bob: { city: 'Bath' }, ada: { username: 'ada', password: 'lovelace' } };
const bots = { 'log in': [{ crawl: [{ topic: 'login' }] }, { submitForm: 'ada' }] };
const LOG_IN = { callAlgorithm: 'log in' };
const titles = ({ trail, coverage }: BotResult) => trail.map(({ to }) => coverage.states[to].title);
const labels = ({ screen }: BotResult) => screen.actions.map(({ op, label }) => `${op} ${label}`);

test.each([
  ['/notes/7?b=1&a=2#top', '', '/notes/*?a&b'],
  ['/shop/red-hat', 'A Red Hat', '/shop/*'],
  ['/shop/cart', 'Your basket', '/shop/cart'],
  ['/notes/7/edit', 'Edit', '/notes/*/edit'],
  ['/about', 'About', '/about'],
  ['/app/#/users/12', '', '/app/#/users/*'],
  ['/app/#/', '', '/app/'],
])('the route of %s with the text "%s" is %s', (path, text, route) => {
  expect(routeOf(new URL(path, 'http://site'), text)).toBe(route);
});

describeWithChromium('bots in the browser', () => {
  useSharedBrowser();
  const [notes, site] = [useNotes(), useSite()];
  let app: Awaited<ReturnType<typeof browserApp>>;
  beforeAll(async () => void (app = await browserApp(notes.url)));
  afterAll(() => app?.close());

  async function run(bot: BotSource, options: RunBotOptions = {}) {
    await app.platform('restart');
    return runBot(bot, app, { cards, bots, ...options });
  }
  async function runOn(html: string, bot: BotSource, forbid?: string[]) {
    const page = await browserApp(site.url + site.serve(html), { forbid });
    onTestFinished(() => page.close());
    return runBot(bot, page);
  }

  test('an index, back, reload and restart', async () => {
    const result = await run(['back', 1, 'back', LOG_IN, 'reload', 'restart']);
    expect(titles(result)).toEqual([
      'Welcome',
      'Sign in',
      'Welcome',
      'Sign in',
      'Your notes',
      'Your notes',
      'Welcome',
    ]);
    expect(result.trail.map(({ worked }) => worked).indexOf(true)).toBe(1);
  });

  test('crawl by topic, op and coverage, and at random', async () => {
    const result = await run([
      { crawl: ['coverage'] },
      'restart',
      { crawl: ['coverage'] },
      'restart',
      1,
      { crawl: [{ topic: 'cart' }, { op: 'submitForm' }] },
    ]);
    expect([result.trail[0].action!.label, result.trail[2].action!.label].sort()).toEqual([
      'Home',
      'Sign in',
    ]);
    expect(result.screen).toMatchObject({ text: expect.stringContaining('is wrong'), topics: ['login'] });
    expect((await runBot(['crawl'], app)).trail).toMatchObject([{ worked: true }]);
  });

  test('reach finds each kind of goal, and then knows the shortest way', async () => {
    const goals = [{ actionOp: 'submitForm' }, { actionTopic: 'delete' }, { stateTopic: 'settings' }];
    const seen: string[] = [];
    let coverage;
    await app.platform('restart');
    for (const reach of goals) {
      const result = await runBot([{ reach }], app, { cards, coverage, autoFill: true });
      coverage = result.coverage;
      seen.push(result.screen.title);
    }
    expect(seen).toEqual(['Sign in', 'A note', 'Settings']);
    expect(titles(await run([{ reach: { state: 2 } }], { coverage, autoFill: true }))).toEqual([
      'Sign in',
      'Your notes',
    ]);
  });

  test('a goal behind a login is unreachable without a card', async () => {
    expect((await run([{ reach: { stateTopic: 'settings' } }])).ended).toBe('unreachable');
  });

  test('fillForm does not submit, and getFormFill takes the card that fits', async () => {
    const bot: BotSource = {
      getTestInput: (_, context) =>
        [1, { fillForm: context.getFormFill() }, 0][context.turn] ?? 'exitAlgorithm',
    };
    expect(titles(await run(bot))).toEqual(['Sign in', 'Sign in', 'Your notes']);
  });

  test('screens that differ only in data are one state, and a dialog is a screen', async () => {
    const add = (title: string) => ({ submitForm: { title } });
    const remove = [{ crawl: [{ topic: 'delete' }] }, { crawl: [{ op: 'accept' }] }];
    const { trail } = await run([LOG_IN, add('milk'), add('eggs'), 4, ...remove, 4]);
    expect(trail.map(({ to }) => to)).toEqual([1, 2, 3, 3, 4, 5, 3, 4]);
  });

  test('offers what a user could do, on the origin and not forbidden', async () => {
    const row = (name: string) =>
      `<li>${name} <input type=checkbox class=pick aria-label="${name}"> <button class=remove aria-label="Drop ${name}" onclick="parentNode.remove()">×</button>`;
    const html = `<style>.remove { display: none } li:hover .remove { display: inline }</style>
      <a href="https://elsewhere.invalid/">Away</a> <a href="mailto:a@b.invalid">Mail</a> <a href="/x" hidden>Hidden</a>
      <button disabled>Off</button> <p class=danger><button>Wipe</button></p> <span style="cursor: pointer">More <b>news</b></span>
      <ul>${row('milk')}${row('eggs')}</ul> 
      <div><p><a href="/shop/hat">Hat</a> £9<p><a href="/shop/cap">Cap</a> £5</div> <a href="/me/name">Name</a> <a href="/me/mail">Mail</a>`;
    const result = await runOn(html, [{ crawl: [{ topic: 'delete' }] }], ['.danger']);
    expect(labels(result)).toEqual([
      'click More news',
      'toggle pick',
      'click remove',
      'follow /shop/*',
      'follow Name',
      'follow Mail',
    ]);
    expect([result.screen.state, /milk/.test(result.screen.text)]).toEqual([0, false]);
  });

  test('fills every kind of field, also with no <form>, and sees only into a modal dialog', async () => {
    const html = `<button>Behind</button>
      <dialog><div><input placeholder="Code"> <button onclick="box.show(previousElementSibling.value)">Check</button></div>
      <form name=f onsubmit="box.show(new URLSearchParams(new FormData(this))); return false">
        <label>Size <select name=s><option>S<option value=l>Large</select></label> <textarea name=t aria-label=Remark></textarea>
        <input type=checkbox name=gift> <input type=radio name=pay value=cash checked> <input type=radio name=pay value=card>
        <input type=submit value=Order></form><p></dialog>
      <script>const box = document.querySelector('dialog'); box.showModal(); box.show = (text) => box.lastChild.append(text + ';')</script>`;
    const order = { size: 'Large', remark: 'soon', gift: true, pay: 'card' };
    const result = await runOn(html, [
      { submitForm: { code: 'x1' } },
      { submitForm: order },
      { submitForm: { size: 'Huge' } },
    ]);
    expect(labels(result)).toEqual(['submitForm Check', 'submitForm Order']);
    expect(result.screen.text).toMatch(/x1;s=l&t=soon&gift=on&pay=card;$/);
    expect(result.trail.at(-1)!.worked).toBe(false);
  });

  test('a forbidden selector that is no CSS is an error', async () => {
    await expect(runOn('<p>', [], ['a['])).rejects.toThrow('"a[" is not valid CSS');
  });

  test('examples/notes logs in with no selector, and keeps its password out of the trace', async () => {
    const trace: string[] = [];
    const project = await loadProject(join(ROOT, 'examples/notes/stateglass.yaml'), {
      trace: ({ text }) => trace.push(text),
    });
    const [outputs] = await ask(project, ['log out', 'log in', 'where', 'log in', 'open settings', 'where']);
    expect(outputs).toEqual(['Failed (1)', 'Ok', '/notes', 'Failed (1)', 'Ok', '/settings']);
    expect(trace).toContain('bot: submitForm Log in > Your notes');
    expect(trace.join()).not.toContain('lovelace');
  });

  const endpoints = () => `{ app: { url: '${notes.url}', driver: web } }`;

  test("a bot's mistake in a step is an error, and its fingerprint follows its bot", async () => {
    const yaml = (index: number) =>
      `endpoints: ${endpoints()}\nbots: { lost: [${index}] }\nsymbols: { a: [{ bot: lost, ignoreFailure: true }] }`;
    await expect(outputsOf(yaml(9), 'a')).rejects.toThrow(/p.yaml:3:\d+: .*The index 9 is out of range/);
    await expect(projectOf(yaml(0).replace('bot: lost', 'bot: lots'))).rejects.toThrow(
      'Did you mean "lost"?',
    );
    expect((await projectOf(yaml(0))).fingerprints).not.toEqual((await projectOf(yaml(1))).fingerprints);
  });

  testExamples('docs/bots.md', { adapt: (yaml) => yaml.replace('http://127.0.0.1:3000', notes.url) });

  test('the programs of docs/bots.md run', async () => {
    const programs = codeBlocks('docs/bots.md').filter(({ language }) => language === 'js');
    const files = Object.fromEntries(
      programs.map(({ file, code }) => [file!, importable(code).replace('http://127.0.0.1:3000', notes.url)]),
    );
    const folder = await scratch(files);
    expect((await import(join(folder, 'browse.js'))).result).toMatchObject({
      ended: 'done',
      screen: { title: 'Settings' },
    });
    expect((await import(join(folder, 'door.js'))).ops).toEqual(['unlock', 'push']);
    expect((await import(join(folder, 'safe.js'))).model.size).toBe(9);
  });
});
