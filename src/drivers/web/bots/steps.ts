/** A control as steps of a project. Bots carry out these very steps, so what `explore` writes down has been run. */
import type { FormValues } from '../../../bots/app.js';
import { EvaluationFailure } from '../../../expressions/index.js';
import type { Query } from '../../../symbols/index.js';
import { inspect } from '../in-page/inspect.js';
import type { Finder } from '../lookup/compile.js';
import { aim, usable } from '../lookup/reach.js';
import type { Caller, WebSession } from '../session.js';
import type { Tab } from '../tab.js';
import type { Spot } from './in-page/dom.js';
import type { PageField } from './in-page/forms.js';
import type { PageControl } from './in-page/survey.js';

type PageStep =
  | { readonly click: Spot }
  | { readonly hover: Spot }
  | { readonly see: Spot }
  | { readonly fill: Spot & { readonly value: string } }
  | { readonly select: Spot & { readonly option: string } }
  | { readonly press: Spot & { readonly key: string } };

export type WebStep = PageStep | { readonly open: string } | { readonly dialog: 'accept' | 'dismiss' };

export function fillSteps({ fields = [] }: PageControl, values: FormValues): WebStep[] {
  return fields.flatMap((field) =>
    Object.hasOwn(values, field.name) ? fieldSteps(field, values[field.name]!) : [],
  );
}

function fieldSteps({ type, spot, checked }: PageField, value: string): WebStep[] {
  if (type === 'checkbox') return checked === /^(true|yes|on|1)$/i.test(value) ? [] : [{ click: spot }];
  if (type === 'radio') return [{ click: { css: `${spot.css}[value=${JSON.stringify(value)}]` } }];
  return [type === 'select' ? { select: { ...spot, option: value } } : { fill: { ...spot, value } }];
}

export function triggerSteps({ op, spot, hover, opens, fields = [] }: PageControl): WebStep[] {
  if (op === 'accept' || op === 'dismiss') return [{ dialog: op }];
  if (spot)
    return [...(hover ? [{ hover }] : []), ...(opens ? [{ see: spot }, { open: opens }] : [{ click: spot }])];
  const field = fields.findLast(({ type }) => !['select', 'checkbox', 'radio'].includes(type));
  return field ? [{ press: { ...field.spot, key: 'Enter' } }] : [];
}

/** Whether all of them passed. */
export async function runSteps(
  steps: readonly WebStep[],
  session: WebSession,
  caller: Caller,
): Promise<boolean> {
  const run = (step: WebStep): Promise<unknown> => {
    if ('dialog' in step) return session.answerDialog(caller, step.dialog === 'accept');
    if ('open' in step) return session.visit(caller, new URL(session.url.origin + step.open));
    return session.act(caller, (tab) => runOn(tab, step));
  };
  try {
    for (const step of steps) if (await run(step)) return false;
    return true;
  } catch (thrown) {
    if (thrown instanceof EvaluationFailure) return false;
    throw thrown;
  }
}

/** These look-ups have no expressions, so none reads the query. */
const NO_QUERY = undefined as unknown as Query;

async function runOn(tab: Tab, step: PageStep): Promise<void> {
  const finder = finderOf(Object.values(step)[0] as Spot);
  if ('click' in step || 'hover' in step) {
    const point = await aim(finder, tab, NO_QUERY, undefined, usable);
    return 'click' in step ? tab.click(point) : undefined;
  }
  const { locator } = await usable(finder, tab, NO_QUERY);
  if ('press' in step) await locator.press(step.press.key);
  if ('fill' in step) await locator.fill(step.fill.value, { force: true }).catch(refusedValue);
  if ('select' in step) {
    const { option } = step.select;
    const index = await locator.evaluate(
      (list, wanted) =>
        [...(list as HTMLSelectElement).options].findIndex(
          (one) => one.matches(':enabled') && [one.label, one.value].includes(wanted),
        ),
      option,
    );
    if (index < 0) throw new EvaluationFailure(`${finder.title} has no such option`);
    await locator.selectOption({ index }, { force: true });
  }
}

function refusedValue(thrown: Error): never {
  throw /Malformed value|Cannot type text/.test(thrown.message)
    ? new EvaluationFailure('the value is refused')
    : thrown;
}

function finderOf({ css, containing }: Spot): Finder {
  return {
    title: css,
    async find(tab, _, wanted = {}) {
      const all = tab.frame.locator(`css=${css}`, { hasText: containing });
      const sighting = await all.evaluateAll(inspect, wanted);
      return sighting && { ...sighting, locator: all.nth(sighting.index) };
    },
  };
}
