/** Fields, forms and the keyboard. */
import { z } from 'zod';
import { messageOf, StateglassError } from '../../../errors.js';
import { defineAction, text, type Compiler, type Query, type Run } from '../../../symbols/index.js';
import { compileLookup } from '../lookup/compile.js';
import { present, refuse, usable } from '../lookup/reach.js';
import { hasLookup, lookupShape, onElement, type LookupKeys } from '../lookup/schema.js';
import type { WebSession } from '../session.js';
import type { Tab } from '../tab.js';

/** Runs in the page. A field for dates, numbers and the like drops a value that is not one. */
function fits({ type, given }: { type: string; given: string }): boolean {
  const field = Object.assign(document.createElement('input'), { type, value: given.trim() });
  return type === 'color' ? field.value === given.toLowerCase() : field.value !== '';
}

function filling(args: LookupKeys, source: string, compiler: Compiler): Run<WebSession> {
  const [finder, value] = [compileLookup(args, compiler), compiler.text(source)];
  return (query, session) =>
    session.act(query, async (tab) => {
      const { locator, editable, attributes } = await usable(finder, tab, query);
      if (!editable) refuse(finder, 'takes no text');
      const given = value(query);
      const type = new Map(attributes).get('type');
      const isPlain = given === '' || type === undefined || /^(text|password|email|search)$/.test(type);
      if (!isPlain && !(await tab.frame.evaluate(fits, { type, given })))
        refuse(finder, `takes no "${given}"`);
      await locator.fill(given, { force: true });
    });
}

export const fill = defineAction({
  schema: z.strictObject({ ...lookupShape, value: text }).describe('Replaces the text of a field.'),
  compile: (args, compiler) => filling(args, args.value, compiler),
});

export const clear = defineAction({
  schema: onElement({}).describe('Empties a field.'),
  compile: (args, compiler) => filling(args, '', compiler),
});

/** Uses the keyboard on the element that `args` name, or else on the one that has the focus. */
function typing(
  args: LookupKeys,
  compiler: Compiler,
  use: (tab: Tab, query: Query) => Promise<void>,
): Run<WebSession> {
  const finder = hasLookup(args) ? compileLookup(args, compiler) : undefined;
  return (query, session) =>
    session.act(query, async (tab) => {
      const found = finder && (await usable(finder, tab, query));
      if (found && !found.focused) {
        await found.locator.focus();
        if (found.editable && found.value) await tab.page.keyboard.press('End');
      }
      await use(tab, query);
    });
}

const keys = z.strictObject({ ...lookupShape, key: text });

export const press = defineAction({
  schema: z
    .union([text.transform((key) => keys.parse({ key })), keys])
    .describe('Presses a key, such as Enter or Control+a.'),
  compile(args, compiler) {
    const key = compiler.text(args.key);
    return typing(args, compiler, ({ page }, query) =>
      page.keyboard.press(key(query)).catch((cause: unknown) => {
        if (!messageOf(cause).includes('Unknown key')) throw cause;
        const message = `There is no key "${key(query)}". Write one such as Enter, ArrowDown or Control+a.`;
        throw new StateglassError('INVALID_PROJECT', message, { cause });
      }),
    );
  },
});

const typed = z.strictObject({ ...lookupShape, value: text });

export const type = defineAction({
  schema: z
    .union([text.transform((value) => typed.parse({ value })), typed])
    .describe('Types a text, key by key.'),
  compile(args, compiler) {
    const value = compiler.text(args.value);
    return typing(args, compiler, ({ page }, query) => page.keyboard.type(value(query)));
  },
});

const several = z.union([text.transform((one) => [one]), z.array(text)]).optional();

export const select = defineAction({
  schema: z
    .strictObject({
      ...lookupShape,
      option: several.describe('The text of the option, or a list.'),
      value: several.describe('Its value.'),
      position: several.describe('Its place, from 1.'),
    })
    .describe('Chooses in a <select>.'),
  compile(args, compiler) {
    const [by, second] = (['option', 'value', 'position'] as const).filter((key) => args[key]);
    if (!by || second) throw compiler.mistake('Give exactly one of option, value, position.');
    const finder = compileLookup(args, compiler);
    const choices = args[by]!.map((choice) => compiler.text(choice));
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const { locator } = await usable(finder, tab, query);
        const options = await locator.evaluate((element) => {
          const list = element instanceof HTMLLabelElement ? element.control : element;
          return [...(list instanceof HTMLSelectElement ? list.options : [])]
            .filter((option) => option.matches(':enabled'))
            .map(({ label, value, index }) => ({ option: label, value, position: String(index + 1), index }));
        });
        const chosen = choices
          .map((choice) => choice(query))
          .map(
            (choice) =>
              options.find((option) => option[by] === choice) ??
              refuse(finder, `offers no ${by} "${choice}"`),
          );
        await locator.selectOption(
          chosen.map(({ index }) => ({ index })),
          { force: true },
        );
      });
  },
});

export const submit = defineAction({
  schema: onElement({}).describe('Submits a form, or the form of a field.'),
  compile(args, compiler) {
    const finder = compileLookup(args, compiler);
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const { locator } = await present(finder, tab, query);
        const problem = await locator.evaluate((element) => {
          const form = element.closest('form') ?? (element as HTMLInputElement).form;
          if (!form) return 'is in no form';
          // Through the prototype, for a field's name hides the form's member of that name.
          const { checkValidity, requestSubmit } = HTMLFormElement.prototype as unknown as Record<
            string,
            () => boolean
          >;
          if (!form.noValidate && !checkValidity!.call(form)) return 'is in a form with an invalid field';
          return void requestSubmit!.call(form);
        });
        if (problem) refuse(finder, problem);
      });
  },
});
