/**
 * The labels of a state diagram. To Mermaid they are free text; people write them as in UML, `event [guard] / action`.
 * Where a slash or a comma may also be part of a name, the other labels of the diagram decide.
 */
import type { ModelBuilder } from '../builder.js';
import { atSpacedSlashAfterPath, endsInStatus, METHOD, slashForm } from '../dot/slashes.js';
import { quote } from '../place.js';
import { unescape } from './text.js';

interface Step {
  readonly input: string;
  readonly output: string;
}

const LINE_BREAK = /<br\s*\/?>|\\n/i;
const REQUEST = new RegExp(`^${METHOD} /`);
const SEPARATOR = /,| \| /;
const WORDS = /^[^\s,|(){}"]+(?:(?: ?, ?| \| )[^\s,|(){}"]+)+$/;
const WILDCARD = /^(?:else|other|otherwise|default|\*)$/i;
const DELAY = /^after(?:\s*\(|\s+\d)/i;

/** Gives a function from one of `labels`, at its offset, to the transitions that it stands for. */
export function labelReader(
  labels: readonly string[],
  builder: ModelBuilder<number>,
): (label: string, at: number) => Step[] {
  const distinct = [...new Set(labels)].flatMap((label) => transitionsOf(label));
  const isSpaced = distinct.some((text) => slashForm(text) === 'spaced');
  const allHaveSlash = distinct.every((text) => text.includes('/'));
  const slashOf = (text: string): number => {
    if (isSpaced) return slashForm(text) === 'spaced' ? atSpacedSlashAfterPath(text) : -1;
    return REQUEST.test(text) || text.indexOf('/') !== text.lastIndexOf('/') ? -1 : text.indexOf('/');
  };
  const eventOf = (text: string, slash = slashOf(text)): string =>
    (slash === -1 ? text : text.slice(0, slash)).trim();
  const events = new Set(distinct.map((text) => eventOf(text)));

  const stepsOf = (text: string, at: number): Step[] => {
    const slash = slashOf(text);
    const event = eventOf(text, slash);
    if (event.includes('[')) builder.unsupported(at, `Guards, as in ${quote(text)}, are`);
    if (DELAY.test(event)) builder.unsupported(at, `Delays, as in ${quote(text)}, are`);
    if (event === '') builder.unsupported(at, `Eventless transitions, as in ${quote(text)}, are`);
    if (
      slash === -1 &&
      text.includes('/') &&
      (!REQUEST.test(text) || endsInStatus(text.replace(REQUEST, '')))
    ) {
      builder.warn(
        'whole',
        at,
        `${quote(text)} is read as one input. Before an output, put spaces around the slash.`,
      );
    } else if (slash !== -1 && !isSpaced && !allHaveSlash) {
      builder.warn(
        'split',
        at,
        `${quote(text)} is read as an input and an output. For a slash in a name, write #47;.`,
      );
    }
    const inputs = WORDS.test(event) ? event.split(SEPARATOR).map((word) => word.trim()) : [event];
    if (inputs.length > 1 && !inputs.some((input) => events.has(input)))
      builder.warn(
        'commas',
        at,
        `${quote(event)} is read as a list of inputs. For a comma or a bar in a name, write #44; or #124;.`,
      );
    if (WILDCARD.test(event))
      builder.warn(
        'wildcard',
        at,
        `${quote(event)} is read as an input of that name. List the inputs that it stands for.`,
      );
    if (slash !== -1 && /,[^,]*\s\/\s/.test(text.slice(slash)))
      builder.warn(
        'pairs',
        at,
        `${quote(text)} is read as one transition. For several, put <br> between them.`,
      );
    const output = slash === -1 ? '' : unescape(text.slice(slash + 1).trim());
    return inputs.map((input) => ({ input: unescape(input), output }));
  };
  return (label, at) => transitionsOf(label).flatMap((text) => stepsOf(text, at));
}

/** Lines that each have an input and an output are several transitions. Other line breaks only wrap the text. */
function transitionsOf(label: string): string[] {
  const lines = label
    .replace(/^"([^"]*)"$/, '$1')
    .split(LINE_BREAK)
    .map((line) => line.trim())
    .filter((line) => line !== '');
  const isList = lines.length > 1 && lines.every((line) => line.indexOf('/') > 0);
  return isList ? lines : [lines.join(' ')];
}
