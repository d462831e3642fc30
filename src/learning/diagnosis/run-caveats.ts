/** Words the caveats that come from the course of a run: answers that lost a vote, and incidents. */
import { accessTree, wordTo } from '../../automata/access.js';
import type { Alphabet } from '../../automata/alphabet.js';
import { NONE, stateAfter, type Table, type Word } from '../../automata/table.js';
import { textOf } from '../../automata/text.js';
import type { Caveat } from '../../caveat.js';
import { count } from '../../count.js';
import type { PlacedIncident } from '../../oracles/incidents.js';
import { outputText, wordText } from '../../oracles/voting/inconsistency.js';
import type { Loss, VotingPolicy } from '../../oracles/voting/policy.js';

/** How many places are named, and how many of a word's last inputs. */
const MOST_PLACES = 5;
const MOST_INPUTS = 20;

/** With `table`, the model of a system with outputs, a place is a transition. Without one, it is a word. */
export function outvotedCaveat(
  { outvoted, losses, hasResets }: VotingPolicy,
  inputs: Alphabet<unknown>,
  outputs: readonly unknown[],
  table: Table | undefined,
): Caveat | undefined {
  const places = byPlace(losses, table).slice(0, MOST_PLACES);
  if (!places[0]) return undefined;
  const lines = places.map(({ word, loser, winner, times }) => {
    const lost = outputText(outputs[loser]);
    const what = hasResets
      ? `${textOf(inputs.symbols[word.at(-1)!])} / ${lost.slice(1, -1)} ${after(inputs, word.slice(0, -1))}`
      : `${lost} for ${shortText(inputs, word)}`;
    return `${what} lost ${count(times, 'time')} to ${outputText(outputs[winner])}`;
  });
  const others = outvoted - places.reduce((sum, { times }) => sum + times, 0);
  if (others > 0) lines.push(`and ${count(others, 'other')}`);
  return {
    code: 'ANSWERS_OUTVOTED',
    message:
      `${count(outvoted, 'answer was', 'answers were')} outvoted, and the model leaves ${outvoted === 1 ? 'it' : 'them'} out: ${lines.join('; ')}. ` +
      'An answer that keeps coming at one place is likely real behaviour that depends on chance, time or earlier runs: ' +
      'make it steady, or give both answers the same output. Scattered ones are likely a race or a timeout that is too short.',
    inputs: inputs.decode(places[0].word.filter((input) => input < inputs.size)),
  };
}

/** The commonest first. A transition's word is the shortest that the model has for it. */
function byPlace(losses: readonly Loss[], table: Table | undefined): Loss[] {
  const access = table && accessTree(table);
  const places = new Map<string, Loss>();
  for (const loss of losses) {
    const state = table ? stateAfter(table, loss.word.slice(0, -1)) : NONE;
    const word = access && state !== NONE ? [...wordTo(access, state), loss.word.at(-1)!] : loss.word;
    const key = `${word.join()} ${loss.loser}`;
    places.set(key, { ...loss, word, times: loss.times + (places.get(key)?.times ?? 0) });
  }
  return [...places.values()].sort((a, b) => b.times - a.times || a.word.length - b.word.length);
}

export function incidentCaveat(
  { code, message, word }: PlacedIncident,
  inputs: Alphabet<unknown>,
  isFromJournal: boolean,
): Caveat {
  const when = [word && after(inputs, word), isFromJournal && 'in an earlier run with this journal'].filter(
    Boolean,
  );
  return {
    code,
    message: when.length > 0 ? `${message} It was seen ${when.join(', ')}.` : message,
    ...(word && { inputs: inputs.decode(word) }),
  };
}

function after(inputs: Alphabet<unknown>, word: Word): string {
  return `after ${word.length === 0 ? 'the reset' : shortText(inputs, word)}`;
}

function shortText(inputs: Alphabet<unknown>, word: Word): string {
  const text = wordText(inputs, word.slice(-MOST_INPUTS));
  return word.length > MOST_INPUTS ? `[..., ${text.slice(1)}` : text;
}
