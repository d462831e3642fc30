import { expect, it, onTestFinished } from 'vitest';
import { describeWithChromium } from '../../support/browser.js';
import { freePort } from '../../support/ports.js';
import { ask, projectOf } from '../../support/projects.js';
import { useSharedBrowser, useSite } from './site.js';

const yamlOf = (url: string, symbols: object, settings: object = {}) =>
  `version: 1\nendpoints: ${JSON.stringify({ app: { url, driver: 'web', ...settings } })}\nsymbols: ${JSON.stringify(symbols)}`;

describeWithChromium('the browser', () => {
  const browser = useSharedBrowser();
  const site = useSite();
  const project = (html: string, symbols: object, settings?: object) =>
    projectOf(yamlOf(site.url + site.serve(html), symbols, settings));
  /** Runs each symbol once, in one query. */
  const outputs = async (html: string, symbols: object, settings?: object) =>
    (await ask(await project(html, symbols, settings), Object.keys(symbols)))[0];
  const shown = { steps: [{ read: { shown: 'p' } }], output: '${shown}' };

  it('waits for the work that a click sets off', async () => {
    const script = site.serve((_, response) => void setTimeout(() => response.end('say("script")'), 150));
    const works = {
      timers: 'setTimeout(() => setTimeout(() => say("timers"), 150), 150)',
      frames: 'requestAnimationFrame(() => requestAnimationFrame(() => say("frames")))',
      fetch:
        'fetch("/slow?say=/slow?say=fetch").then((r) => r.text()).then(fetch).then((r) => r.text()).then(say)',
      xhr: 'const x = new XMLHttpRequest(); x.open("GET", "/slow?say=xhr"); x.onload = () => say(x.response); x.send()',
      again:
        'const x = new XMLHttpRequest(); x.open("GET", "/slow"); x.send(); x.open("GET", "/slow?say=again"); x.onload = () => say(x.response); x.send()',
      script: `document.head.append(Object.assign(document.createElement("script"), { src: "${script}" }))`,
      tasks:
        'const c = new MessageChannel(); let n = 0; c.port1.onmessage = () => (++n < 200 ? c.port2.postMessage(0) : say("tasks")); c.port2.postMessage(0)',
      database: 'indexedDB.open("d").onsuccess = () => say("database")',
      transition:
        'this.ontransitionend = () => say("transition"); this.style.transition = "color 0.3s"; this.style.color = "red"',
      page: 'setTimeout(() => (location = "/slow?say=<p>page"), 50)',
    };
    const buttons = Object.entries(works).map(([name, work]) => `<button onclick='${work}'>${name}</button>`);
    const html = `<p>none</p>${buttons.join('')}<script>say = (text) => (document.querySelector('p').textContent = text)</script>`;
    const symbols = Object.keys(works).map((name) => [
      name,
      { ...shown, steps: [{ click: { role: 'button', name } }, ...shown.steps] },
    ]);
    expect(await outputs(html, Object.fromEntries(symbols))).toEqual(Object.keys(works));
  });

  it('does not wait for long timers, endless loops or what it is told to ignore', async () => {
    const poll = site.serve(() => undefined);
    const html = `<p>early</p><i></i><script>
      setTimeout(() => (document.querySelector('p').textContent = 'late'), 600_000);
      (function tick() { document.querySelector('i').append('.'); setTimeout(tick, 20); })();
      (function draw() { requestAnimationFrame(draw); })();
      fetch('${poll}');</script>`;
    const settle = { timers: 100, ignore: [poll] };
    expect(await outputs(html, { click: [{ click: 'p' }], shown }, { settle })).toEqual(['Ok', 'early']);
  });

  it('settles with frames that run no script, get no frames or are not loaded', async () => {
    const drawing =
      site.url.replace('127.0.0.1', 'localhost') +
      site.serve('<script>requestAnimationFrame(function draw() { requestAnimationFrame(draw) })</script>');
    const html = `<p>here</p><iframe sandbox srcdoc="<p>x"></iframe><iframe hidden src="${drawing}"></iframe>
      <iframe loading="lazy" src="/help.html" style="margin-top: 20000px"></iframe>`;
    expect(await outputs(html, { click: [{ click: 'p' }], shown })).toEqual(['Ok', 'here']);
  });

  it('goes back to the main window when another closes itself', async () => {
    const popup = site.serve(
      `<button onmousedown="opener.document.querySelector('p').textContent = 'in'; window.close()">Go</button>`,
    );
    const steps = [{ click: 'p' }, { window: 'latest' }, { click: 'button' }, { waitFor: { text: 'in' } }];
    expect(await outputs(`<p onclick="window.open('${popup}')">out</p>`, { steps })).toEqual(['Ok']);
  });

  it('names the request that keeps a page from settling', async () => {
    const poll = site.serve(() => undefined);
    const system = await (
      await project(`<p>x</p>`, { poll: [{ script: `fetch('${poll}')` }] }, { timeout: '4s' })
    ).system();
    await system.reset();
    await expect(system.step('poll').finally(system.close)).rejects.toThrow(
      `It waits for ${site.url}${poll}`,
    );
  });

  it('fails on an element that a user could not act on', async () => {
    const html = `<button id=hidden hidden>a</button><button id=off disabled>b</button><input readonly><input type=date><select><option>a</select>
      <div style="position: relative"><button id=under>c</button><div style="position: absolute; inset: 0"></div></div>`;
    const steps = [
      ...['#missing', '#hidden', '#off', '#under'].map((click) => ({ click })),
      { fill: { css: '[readonly]', value: 'x' } },
      { fill: { css: '[type=date]', value: 'soon' } },
      { select: { css: 'select', option: 'b' } },
      { submit: 'select' },
      { frame: 'select' },
      { window: 'latest' },
      { dialog: 'accept' },
      { script: 'throw new Error("no")' },
      { read: { x: { css: 'select', attribute: 'title' } } },
      { see: { css: 'button', count: 2 } },
      { see: { css: '#missing', contains: '' } },
      { waitFor: { css: '#missing', timeout: 50 } },
      { download: { css: '[readonly]', timeout: 50 } },
      { clickImage: `${import.meta.dirname}/site/red.png` },
    ];
    const symbols = Object.fromEntries(steps.map((step, index) => [`s${index}`, [step]]));
    expect(await outputs(html, symbols)).toEqual(steps.map(() => 'Failed (1)'));
  });

  it('keeps computed values in selectors as data', async () => {
    const odd = `1 a'b"c\\'] >> x, *`;
    const html = `<p title="other">wrong</p><script>const a = document.createElement('a');
      a.id = a.title = a.dataset.testid = a.textContent = ${JSON.stringify(odd)}; document.body.append(a)</script>`;
    const lookups = [
      { css: '[title="${odd}"]' },
      { css: '#${odd}' },
      { xpath: "//*[@title='${odd}']" },
      { xpath: '//*[@title=${odd}]' },
      { link: '${odd}' },
      { testId: '${odd}' },
    ];
    const symbols = lookups.map((lookup, index) => [
      `s${index}`,
      [{ set: { odd } }, { see: { ...lookup, count: 1, reads: '${odd}' } }],
    ]);
    expect(await outputs(html, Object.fromEntries(symbols))).toEqual(lookups.map(() => 'Ok'));
  });

  it('moves the pointer from where it is, and drags by an offset', async () => {
    const html = `<body style="margin: 0"><p style="margin: 0; width: 100px; height: 100px">x</p>
      <script>onmouseup = (event) => (document.querySelector('p').textContent = [event.x, event.y])</script>`;
    const after = (...steps: object[]) => ({ ...shown, steps: [...steps, ...shown.steps] });
    const symbols = {
      move: after(
        { hover: { css: 'p', offset: { x: 5, y: 6 } } },
        { mouse: { x: 10, y: 10, relative: true, then: 'click' } },
      ),
      drag: after({ drag: { from: 'p', by: { x: 200, y: 7 } } }),
    };
    expect(await outputs(html, symbols)).toEqual(['15,16', '250,57']);
  });

  it('holds a dialog open across steps, and drops it at a reset', async () => {
    const html = `<p onclick="alert('one'); alert('two'); this.textContent = 'done'">start</p>`;
    const symbols = { click: [{ click: 'p' }], accept: [{ dialog: 'accept' }], shown };
    expect(
      await ask(
        await project(html, symbols),
        ['click', 'shown', 'click'],
        ['click', 'accept', 'accept', 'shown', 'accept'],
      ),
    ).toEqual([
      ['Ok', 'Failed (1)', 'Failed (1)'],
      ['Ok', 'Ok', 'Ok', 'done', 'Failed (1)'],
    ]);
  });

  it.each([
    ['on one origin', [], 1],
    ['after a second window', [{ script: 'open(location.href)' }], 2],
  ])('leaves nothing to the next query %s', async (_, more, contexts) => {
    let served = 0;
    const cached = site.serve((_, response) =>
      response.writeHead(200, { 'cache-control': 'max-age=600' }).end(String(++served)),
    );
    const litter = `document.cookie = 'a=1'; localStorage.a = sessionStorage.a = window.name = 'a'; history.pushState(0, '', '#a');
      onpagehide = () => { localStorage.late = sessionStorage.late = 1; document.cookie = 'late=1' };
      await caches.open('a'); await new Promise((done) => (indexedDB.open('a').onsuccess = done));`;
    const survey = `return [document.cookie, localStorage.length, sessionStorage.length, window.name, history.length,
      (await caches.keys()).length, (await indexedDB.databases()).length, await (await fetch('${cached}')).text()].join()`;
    const symbols = {
      litter: [{ script: litter }, ...more],
      survey: { steps: [{ script: { run: survey, as: 'found' } }], output: '${found}' },
    };
    const system = await (await project('<p>x</p>', symbols)).system();
    const [answers, used] = [[] as string[], new Set()];
    for (const word of [['survey', 'litter', 'survey'], ['survey']]) {
      await system.reset();
      for (const input of word) answers.push(await system.step(input));
      used.add(browser().contexts().at(-1));
    }
    await system.close();
    expect(answers).toEqual([',0,0,,2,0,0,1', 'Ok', 'a=1,1,1,a,3,1,1,1', ',0,0,,2,0,0,2']);
    expect(used.size).toBe(contexts);
    expect(browser().contexts()).toEqual([]);
  });

  it('gives a screenshot and the logs, with secrets masked', async () => {
    const html = `<p>x</p><script>console.warn('the word is hunter22'); fetch('/missing'); missing()</script>`;
    const system = await (
      await project(html, { shown }, { auth: { user: 'ada', password: 'hunter22' } })
    ).system();
    await system.reset();
    await system.step('shown');
    const [screenshot, console, network] = await system.attachments().finally(system.close);
    expect(Buffer.from(screenshot.content).subarray(1, 4).toString()).toBe('PNG');
    expect(console.content).toMatch(/warning: the word is \*+\n[^]*uncaught: missing is not defined/);
    expect(network.content).toContain(`GET ${site.url}/missing 404`);
  });

  it('answers a challenge for HTTP credentials', async () => {
    const path = site.serve(({ headers: { authorization } }, response) =>
      response
        .writeHead(authorization ? 200 : 401, { 'www-authenticate': 'Basic', 'content-type': 'text/html' })
        .end(`<p>${atob(authorization?.slice(6) ?? '').split(':')[0]}`),
    );
    const yaml = yamlOf(site.url + path, { shown }, { auth: { user: 'ada', password: 'hunter22' } });
    expect(await ask(await projectOf(yaml), ['shown'])).toEqual([['ada']]);
  });

  it('makes errors of bad selectors, keys and files, which no flag hides', async () => {
    const cases = [
      [{ click: 'p[' }, /p\.yaml:3:\d+: The selector p\[ is not valid/],
      [{ see: '//p[' }, /The selector \/\/p\[ is not valid/],
      [{ see: 'p:nonsense' }, /The selector p:nonsense is not valid/],
      [{ press: 'Entr' }, /There is no key "Entr"/],
      [{ upload: { css: 'p', file: 'gone.txt' } }, /There is no file .*gone\.txt/],
      [{ clickImage: 'p.yaml' }, /p\.yaml is no image/],
    ] as const;
    const symbols = cases.map(([step], index) => [`s${index}`, [{ ...step, ignoreFailure: true }]]);
    const system = await (await project('<p>x</p>', Object.fromEntries(symbols))).system();
    onTestFinished(system.close);
    await system.reset();
    for (const [index, [, message]] of cases.entries())
      await expect(system.step(`s${index}`)).rejects.toThrow(message);
  });

  it('tells a closed connection from a server that is not there', async () => {
    const rude = site.serve((request) => request.socket.destroy());
    expect(
      await outputs('', {
        open: [{ open: site.url + rude }],
        again: [{ open: site.url }, { see: { title: 'Shop' } }],
      }),
    ).toEqual(['Failed (1)', 'Ok']);
    const nowhere = await projectOf(yamlOf(`http://127.0.0.1:${await freePort()}`, { shown }));
    await expect(ask(nowhere, ['shown'])).rejects.toMatchObject({ code: 'SYSTEM_UNREACHABLE' });
  });

  it('makes an error of a crash, and starts afresh in the next query', async () => {
    const system = await (await project('<p>x</p>', { shown })).system();
    await system.reset();
    await system.step('shown');
    const [page] = browser().contexts().at(-1)!.pages();
    const devTools = await page.context().newCDPSession(page);
    devTools.send('Page.crash').catch(() => undefined);
    await page.waitForEvent('crash');
    await expect(system.step('shown')).rejects.toThrow('The browser has crashed');
    await system.reset();
    expect(await system.step('shown').finally(system.close)).toBe('x');
  });
});

it.each([
  [{ click: '$sav' }, /Unknown element "sav".*save/],
  [{ click: '$loop' }, /\$loop is defined by itself/],
  [{ open: '$home' }, /Unknown page "home"/],
  [{ click: { css: 'a', text: 'b' } }, /exactly one of/],
  [{ click: { role: 'buton' } }, /"buton".*button/],
  [{ click: { css: 'a', nth: 0 } }, /counts from 1/],
  [{ see: {} }, /give something to check/],
  [{ script: 'return (' }, /This script is not valid/],
])('refuses %j at load', async (step, message) => {
  const elements = { save: '#save', loop: { css: 'a', within: '$loop' } };
  await expect(projectOf(yamlOf('http://127.0.0.1:3000', { bad: [step] }, { elements }))).rejects.toThrow(
    message,
  );
});

it('says how to get a browser', async () => {
  const project = await projectOf(
    yamlOf('http://127.0.0.1:3000', { a: [{ open: '/' }] }, { browser: 'no-such-browser' }),
  );
  await expect(project.system()).rejects.toThrow(
    /"no-such-browser" was not found\. Install Chromium.*STATEGLASS_BROWSER/,
  );
});
