import { expect, test } from 'vitest';
import { match } from '../../src/bots/forms.js';
import { runBot, type App, type BotOptions, type BotSource, type Field } from '../../src/bots/index.js';

const field = (name: string, more: Partial<Field> = {}): Field => ({
  name,
  label: '',
  type: 'text',
  ...more,
});
const ADA = { username: 'ada', password: 'lovelace', email: 'ada@example.com' };

test.each([
  ['name', field('userName'), 'ada'],
  ['a synonym of the name', field('login'), 'ada'],
  ['label', field('f', { label: 'Your e-mail or Email:' }), 'ada@example.com'],
  ['type', field('f', { type: 'email' }), 'ada@example.com'],
  ['autocomplete', field('f', { autocomplete: 'section-a username' }), 'ada'],
  ['autocomplete before the name', field('Email', { autocomplete: 'username' }), 'ada'],
  ['type, for a password', field('user_secret', { type: 'password' }), 'lovelace'],
  ['nothing, for a field that would show the password', field('password_hint'), undefined],
  ['nothing', field('colour'), undefined],
])('matches a field by %s', (_, one, value) => {
  expect(match([one], ADA).data[one.name]).toBe(value);
});

const LOGIN = [field('user'), field('pw', { type: 'password' })];
const REGISTER = [
  ...LOGIN,
  field('again', { type: 'password' }),
  field('city'),
  field('terms', { type: 'checkbox', required: true }),
];

async function sent(bot: BotSource, options: BotOptions = {}) {
  const log: unknown[] = [];
  const controls = [REGISTER, LOGIN].map((fields, index) => ({
    key: `${index}`,
    op: 'submitForm',
    label: 'Send',
    fields,
  }));
  const app: App = {
    look: () => ({ key: '', title: 'Forms', text: '', controls }),
    perform: (form, values) => log.push(['submit', form, values]) > 0,
    fill: (form, values) => log.push(['fill', form, values]) > 0,
    platform: () => true,
  };
  const { ended, reason } = await runBot(bot, app, {
    cards: { town: { city: 'Bath' }, ada: ADA },
    ...options,
  });
  return ended === 'done' ? log : reason;
}

test('takes the form that the data fits best, or the one that is named', async () => {
  expect(
    await sent([{ submitForm: 'ada' }, { fillForm: { town: 7 } }, { submitForm: 'ada', form: 0 }]),
  ).toEqual([
    ['submit', 1, { user: 'ada', pw: 'lovelace' }],
    ['fill', 0, { city: '7' }],
    ['submit', 0, { user: 'ada', pw: 'lovelace', again: 'lovelace' }],
  ]);
  expect(await sent([{ submitForm: { colour: 'red' } }])).toBe(
    'No form on the screen "Forms" has a field for colour.',
  );
});

test("getFormFill gives the best card's values and samples, which a bot may change", async () => {
  const bot: BotSource = {
    getTestInput: (_, { turn, getFormFill }) =>
      turn > 0 ? 'exitAlgorithm' : { submitForm: { ...getFormFill(0), again: 'other' } },
  };
  expect(await sent(bot)).toEqual([
    ['submit', 0, { user: 'ada', pw: 'lovelace', again: 'other', city: 'sample', terms: 'true' }],
  ]);
});

test('autoFill fills what the bot has not', async () => {
  expect(await sent([1])).toEqual([['submit', 1, {}]]);
  expect(await sent([1, { fillForm: { user: 'bob' } }, 1], { autoFill: true })).toEqual([
    ['submit', 1, { user: 'ada', pw: 'lovelace' }],
    ['fill', 1, { user: 'bob', pw: 'lovelace' }],
    ['submit', 1, {}],
  ]);
});
