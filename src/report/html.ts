import type { AnyModel } from '../automata/kinds.js';
import type { TestResult } from '../testing/conformance/result.js';
import type { BasicMethod, MethodName } from '../testing/conformance/suite.js';
import { diffModels } from '../testing/diff/diff.js';
import type { ModelDiff } from '../testing/diff/result.js';
import type { Content } from './content.js';
import { escapeMarkup } from './markup.js';
import { PAGE_STYLE } from './page-style.js';
import { pageScripts } from './scripts.js';
import {
  diffSection,
  type LearningRun,
  learningSection,
  modelSection,
  testSection,
  type Outcome,
  verdictOfLearning,
} from './sections.js';

export const GENERATOR = '<meta name="generator" content="Stateglass">';

/** The page can load nothing from anywhere. */
const POLICY =
  "default-src 'none'; script-src data: 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:";

/** At most one of `learning`, `test` and `comparedWith` is shown. */
export interface HtmlOptions<M extends MethodName = BasicMethod> {
  /** Default: "State machine". */
  title?: string | undefined;
  /** How the model was learned. */
  learning?: LearningRun | undefined;
  /** How a system fared against the model. */
  test?: TestResult<unknown, M> | undefined;
  /** Another model, whose differences from this one are marked on both. */
  comparedWith?: AnyModel | undefined;
  /** Hides secrets in every text of the page. A project has one. */
  mask?: ((text: string) => string) | undefined;
  /** @internal How learning the model ended, where no more is known of the run. */
  outcome?: Outcome | undefined;
  /** @internal Their differences, if those are known. */
  diff?: ModelDiff | undefined;
  /** @internal What to call the two models. */
  names?: readonly string[] | undefined;
  /** @internal For each failure, the command that shows it again. */
  commands?: readonly string[] | undefined;
}

/** One page that works offline, to explore `model` in. */
export async function toHtml(model: AnyModel, options: HtmlOptions<MethodName> = {}): Promise<string> {
  const { title = 'State machine', mask = (text) => text } = options;
  const content: Content = { title, ...sectionOf(model, options) };
  const data = JSON.stringify(content, function (this: { shownAs?: string }, key, value: unknown) {
    const isOurs =
      ['outputsOn', 'tone', 'shownAs'].includes(key) || (key === 'content' && this.shownAs !== 'text');
    return typeof value === 'string' && !isOurs ? mask(value) : value;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(mask(title))}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="content">${data.replaceAll('<', '\\u003c')}</script>
${await pageScripts()}
</body>
</html>
`;
}

function sectionOf(model: AnyModel, options: HtmlOptions<MethodName>): Omit<Content, 'title'> {
  const { learning, test, comparedWith, diff, names = [], commands, outcome } = options;
  if (comparedWith) return diffSection([model, comparedWith], names, diff ?? diffModels(model, comparedWith));
  if (test) return testSection(model, test, commands);
  if (outcome) return { ...modelSection(model), ...verdictOfLearning(outcome) };
  return learning ? learningSection(model, learning) : modelSection(model);
}
