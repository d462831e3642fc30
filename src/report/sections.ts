/** What each kind of run adds to a report. */
import { type AnyModel, KINDS } from '../automata/kinds.js';
import { NONE } from '../automata/table.js';
import { textOf } from '../automata/text.js';
import type { Caveat } from '../caveat.js';
import { count } from '../count.js';
import { hasNoOutputs } from '../formats/no-outputs.js';
import {
  factsOf,
  failureComparison,
  failureNote,
  failureTitle,
  suiteText,
  verdictText,
} from '../testing/conformance/describe.js';
import type { Attachment, AnyTestResult } from '../testing/conformance/result.js';
import {
  describeDifference,
  headline,
  onlyInLines,
  scopeLines,
  traceComparison,
} from '../testing/diff/describe.js';
import type { DiffStep, ModelDiff } from '../testing/diff/result.js';
import type { Content, Finding, Sheet } from './content.js';
import type { CurvePoint } from './curve.js';
import { cellsAlong, type Diagram } from './drawing/diagram.js';
import { pictureOf } from './picture.js';
import { type Bounds, ruledOutLists } from './ruled-out.js';

const MOST_FINDINGS = 200;
const LARGEST_ATTACHMENT = 5_000_000;

type Section = Omit<Content, 'title'>;

/** A result of `learn`, with what its `onProgress` was told. */
export interface LearningRun {
  stats: { resets: number; inputs: number; rounds: number; seconds: number };
  stopped: string;
  tested: { method: string; resets: number; inputs: number; ruledOut?: Bounds | undefined };
  caveats?: readonly Caveat[] | undefined;
  curve?: readonly CurvePoint[] | undefined;
}

/** @internal How a run ended. */
export type Outcome = Pick<LearningRun, 'stopped' | 'caveats'>;

export function modelSection(model: AnyModel): Section {
  const { diagram, legend } = pictureOf(model);
  return {
    subtitle: sizeOf(model),
    sheets: [{ name: '', diagram, markedCells: [], markedStates: [] }],
    facts: legend,
    findings: [],
  };
}

const REASONS: Readonly<Record<string, string>> = {
  budget: 'the budget ran out',
  aborted: 'interrupted',
  running: 'the run was still going when this page was written',
  unfinished: 'its run is still going, or was cut short',
  failed: 'the run broke off with an error',
};

/** @internal */
export function verdictOfLearning({ stopped, caveats }: Outcome): Pick<Content, 'verdict' | 'caveats'> {
  const reason = REASONS[stopped] ?? 'learning was told to stop';
  return withCaveats(
    caveats,
    stopped === 'accepted'
      ? { text: 'Learned. Testing found no more differences, which is evidence and not proof.', tone: 'good' }
      : { text: `Not finished: ${reason}. The model may be partial or wrong.`, tone: 'open' },
  );
}

export function learningSection(model: AnyModel, run: LearningRun): Section {
  const { stats, tested, curve } = run;
  const cost = ({ resets, inputs }: LearningRun['tested' | 'stats']): string =>
    `${count(resets, 'reset')} and ${count(inputs, 'input')}`;
  const section = modelSection(model);
  return {
    ...section,
    ...verdictOfLearning(run),
    facts: [
      ['Cost', `${cost(stats)}, ${count(stats.rounds, 'round')}, ${stats.seconds.toFixed(1)} s`],
      ['Tested', `by ${tested.method}; the model passed ${cost(tested)}`],
      ...section.facts,
    ],
    lists: ruledOutLists(model, tested.ruledOut),
    curve: curve && [
      ...curve.map(({ inputs, states }) => ({ inputs, states })),
      { inputs: stats.inputs, states: model.size },
    ],
  };
}

export function testSection(
  model: AnyModel,
  result: AnyTestResult,
  commands: readonly string[] = [],
): Section {
  const { diagram } = pictureOf(model);
  const findings = result.failures.slice(0, MOST_FINDINGS).map((failure, i) => ({
    title: failureTitle(failure),
    lines: [failureNote(failure)].filter(Boolean),
    word: failure.word.map(textOf),
    comparison: failureComparison(failure),
    command: commands[i],
    attachments: failure.attachments.map(embedded),
  }));
  const markedCells = findings.flatMap(({ word }) => cellsAlong(diagram, word).slice(-1));
  const markedStates = findings.some(({ word }) => word.length === 0) ? [diagram.initial] : [];
  return {
    subtitle: sizeOf(model),
    sheets: [{ name: '', diagram, markedCells, markedStates }],
    ...withCaveats(result.caveats, {
      text: verdictText(result),
      tone: result.passed ? 'good' : findings.length > 0 ? 'bad' : 'open',
    }),
    facts: [['Suite', suiteText(result.suite)], ...factsOf(result)],
    findings,
  };
}

export function diffSection(
  models: readonly [AnyModel, AnyModel],
  names: readonly string[],
  diff: ModelDiff,
): Section {
  const sheets = (['a', 'b'] as const).map((side, i): Sheet => {
    const { diagram } = pictureOf(models[i]!);
    const sites = [
      ...diff.differences.map(({ sites }) => sites[0]!),
      ...diff.differences.flatMap(({ sites }) => sites.slice(1)),
    ];
    const ownOutputs = sites.filter(({ inputs }) => inputs.length === 0).map(({ state }) => state[side]);
    return {
      name: [side.toUpperCase(), names[i]].filter(Boolean).join(': '),
      diagram,
      markedCells: sites.flatMap(({ state, inputs }) =>
        inputs.flatMap((input) => cellOf(diagram, state[side], input)),
      ),
      markedStates: [...diff.statesOnlyIn[side].map(({ state }) => state), ...ownOutputs],
    };
  });
  const traced = (trace: DiffStep[] | undefined): Pick<Finding, 'word' | 'comparison'> => ({
    word: trace?.filter((step) => 'input' in step).map(({ input }) => textOf(input)) ?? [],
    comparison: trace && traceComparison(trace),
  });
  const findings: Finding[] = diff.differences
    .slice(0, MOST_FINDINGS)
    .map((difference) => ({ ...describeDifference(difference, diff), ...traced(difference.trace) }));
  if (diff.trace)
    findings.unshift({ title: 'A shortest trace that tells them apart', lines: [], ...traced(diff.trace) });
  const listed =
    diff.differences.length > MOST_FINDINGS ? [`The first ${MOST_FINDINGS} differences are listed.`] : [];
  return {
    subtitle: `A: ${sizeOf(models[0])}. B: ${sizeOf(models[1])}`,
    sheets,
    verdict: { text: headline(diff), tone: diff.equal ? 'good' : 'bad' },
    facts: [...scopeLines(diff), ...onlyInLines(diff), ...listed].map((line) => ['', line]),
    findings,
  };
}

/** A verdict is good only without a caveat. */
function withCaveats(
  caveats: readonly Caveat[] | undefined,
  verdict: NonNullable<Content['verdict']>,
): Pick<Content, 'verdict' | 'caveats'> {
  if (!caveats?.length) return { verdict };
  const text = `${verdict.text} But see the ${caveats.length === 1 ? 'caveat' : count(caveats.length, 'caveat')} below.`;
  return {
    verdict: verdict.tone === 'good' ? { text, tone: 'doubtful' } : verdict,
    caveats: caveats.map(({ code, message }) => ({ code, message })),
  };
}

function cellOf({ inputs, next }: Diagram, state: number, input: unknown): number[] {
  const cell = state * inputs.length + inputs.indexOf(textOf(input));
  return (next[cell] ?? NONE) === NONE ? [] : [cell];
}

function sizeOf(model: AnyModel): string {
  const title = hasNoOutputs(model) ? 'Machine without outputs' : KINDS[model.kind].title;
  return `${title}, ${count(model.size, 'state')}, ${count(model.inputs.length, 'input')}`;
}

/** Nothing that a system sent may run in the page, so only bitmaps are shown as more than text. */
function embedded({ name, mediaType, content }: Attachment): NonNullable<Finding['attachments']>[number] {
  if (content.length > LARGEST_ATTACHMENT)
    return { name, shownAs: 'text', content: '(Larger than 5 MB, and left out.)' };
  if (typeof content === 'string') return { name, shownAs: 'text', content };
  const isImage = /^image\/(?:png|jpeg|gif|webp)$/.test(mediaType);
  const url = `data:${isImage ? mediaType : 'application/octet-stream'};base64,${Buffer.from(content).toString('base64')}`;
  return { name, shownAs: isImage ? 'image' : 'download', content: url };
}
