/** The browser's current window as an app for bots. */
import type { App, FormValues, PlatformAction, View } from '../../../bots/app.js';
import { StateglassError } from '../../../errors.js';
import { travel } from '../actions/navigation.js';
import type { Caller, WebSession } from '../session.js';
import { wasInterrupted, type Tab } from '../tab.js';
import { domTools } from './in-page/dom.js';
import { findForms } from './in-page/forms.js';
import { routeOf } from './in-page/route.js';
import { survey, type PageControl, type Survey } from './in-page/survey.js';
import { fillSteps, runSteps, triggerSteps } from './steps.js';

/** Shorter values turn up in labels by chance. */
const SHORTEST_DATA = 3;

/** A window that is closed, or shows the browser's own page for an error. */
const NO_PAGE: Survey = { route: 'no page', title: 'No page', text: '', alert: '', controls: [], size: 0 };

export class PageApp implements App {
  /** What the latest look has found. */
  page: Survey = NO_PAGE;
  readonly #session: WebSession;
  readonly #caller: Caller;
  readonly #forbid: readonly string[];
  readonly #typed = new Set<string>();

  /** `forbid` are the CSS selectors of what is never offered. */
  constructor(session: WebSession, caller: Caller, forbid: readonly string[] = []) {
    this.#session = session;
    this.#caller = caller;
    this.#forbid = forbid;
  }

  async look(): Promise<View> {
    const session = this.#session;
    let status = 0;
    const outcome = await session.look(this.#caller, async (tab) => {
      this.page = /^https?:/.test(tab.frame.url()) ? await this.#survey(tab) : NO_PAGE;
      status = tab.status ?? 0;
    });
    if (session.dialog)
      this.page = dialogPage(session.dialog.dialog.type(), session.dialog.dialog.message(), this.page);
    else if (outcome) this.page = NO_PAGE;
    const { route, title, text, alert, controls } = this.page;
    const key = JSON.stringify([
      route,
      status >= 400,
      alert !== '',
      controls.map((control) => control.key).sort(),
    ]);
    return {
      key,
      title: title || route,
      text,
      hints: `${route} | ${alert} | ${status >= 400 ? 'error' : ''}`,
      controls,
    };
  }

  async perform(control: number, values: FormValues): Promise<boolean> {
    const steps = triggerSteps(this.page.controls[control]!);
    return (await this.fill(control, values)) && runSteps(steps, this.#session, this.#caller);
  }

  fill(control: number, values: FormValues): Promise<boolean> {
    const steps = fillSteps(this.page.controls[control]!, values);
    for (const step of steps)
      if ('fill' in step && step.fill.value.length >= SHORTEST_DATA) this.#typed.add(step.fill.value);
    return runSteps(steps, this.#session, this.#caller);
  }

  async platform(action: PlatformAction): Promise<boolean> {
    return !(await travel(this.#session, this.#caller, action));
  }

  async #survey(tab: Tab): Promise<Survey> {
    const settings = JSON.stringify({ forbid: this.#forbid, typed: [...this.#typed] });
    const code = `(${String(survey)})((${String(domTools)})(), ${String(findForms)}, ${String(routeOf)}, ${settings})`;
    for (;;) {
      try {
        const invalid =
          this.#forbid.length > 0 ? await tab.frame.evaluate(firstInvalid, this.#forbid) : undefined;
        if (invalid !== undefined)
          throw new StateglassError(
            'INVALID_ARGUMENT',
            `The forbidden selector "${invalid}" is not valid CSS.`,
          );
        return await tab.frame.evaluate<Survey>(code);
      } catch (thrown) {
        if (!wasInterrupted(thrown)) throw thrown;
        await tab.settle();
      }
    }
  }
}

function firstInvalid(selectors: readonly string[]): string | undefined {
  return selectors.find((selector) => {
    try {
      document.createDocumentFragment().querySelector(selector);
      return false;
    } catch {
      return true;
    }
  });
}

/** A dialog is a screen of its own, named after the page that opened it. */
function dialogPage(type: string, message: string, { route, size }: Survey): Survey {
  const page = route.replace(/ \(\w+\)$/, '');
  const controls: PageControl[] = [{ key: 'accept', op: 'accept', label: 'OK', hints: message }];
  if (type !== 'alert') controls.push({ key: 'dismiss', op: 'dismiss', label: 'Cancel' });
  return {
    route: `${page} (${type})`,
    title: message.slice(0, 80),
    text: message,
    alert: '',
    controls,
    size,
  };
}
