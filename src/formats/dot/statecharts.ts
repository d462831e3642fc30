/** What state-machine libraries draw besides states and inputs: guards, nested states, actions and counts. */
import { quote } from '../place.js';
import type { Node } from './graph.js';
import { linesOf } from './labels.js';
import type { DotKind, Reading } from './reading.js';
import type { Diagram } from './states.js';

/** After an input on its line, as `transitions` and Stateless write it. An index such as `key[0]` is none. */
const GUARD = /(?:\S +\[[^[\]]+|\w\[!?[a-z_][\w !&.<>=]+)\]\s*(?:\||$)/i;
/** Below an input, as python-statemachine writes it. A class of characters such as `[a-z]` is none. */
const GUARD_LINE = /^\s*\[!?[a-z_][\w ,!&.]{3,}\]\s*$/i;
const INTERNAL = / \[internal\]/g;
/** A state's number and how many traces pass it. */
const COUNTED_STATE = /^\d+[ :]#\d+/;

/** The Python package `transitions` gives the current state a red double outline. That state does not accept. */
export function isCurrentState({ color, fillcolor, shape, peripheries }: Node): boolean {
  const isDoubleBox = peripheries === '2' && /^(?:rect|rectangle|box)$/.test(shape ?? '');
  return color === 'red' && (isDoubleBox || fillcolor === 'darksalmon');
}

export function hasActions(node: Node): boolean {
  return linesOf(node).some((line) => /(?:^|\|)\s*(?:entry|exit|do) \/ /.test(line));
}

/** Guards and nested states would be read as inputs and states that the machine does not have. */
export function refuseStatechart(diagram: Diagram, kind: DotKind, { refuse, warn }: Reading): void {
  const isPlain = kind === 'no_outputs';
  for (const edge of diagram.edges) {
    if (!edge.label?.includes('[')) continue;
    const lines = linesOf(edge);
    const isInline = isPlain && lines.some((line) => GUARD.test(line.replace(INTERNAL, '')));
    if (!isInline && (lines[0]?.includes('[') || !lines.some((line) => GUARD_LINE.test(line)))) continue;
    refuse(
      `${quote(lines.join(' '))} has a guard, and guards are not read. To make it part of the input's name, keep ` +
        `both on one line and add the line stateglass_kind="${kind}".`,
      edge,
    );
  }
  if (!isPlain) return;
  const parent = diagram.states.find(({ id }) => /\D/.test(id) && diagram.clusters.has(id));
  if (parent) refuse(`${quote(parent.id)} has states nested in it. Only flat machines are read.`, parent);
  const active = diagram.states.find(hasActions);
  if (active) {
    warn(
      `The entry and exit actions of states such as ${quote(active.id)} were left out. To settle it, add the line ` +
        'stateglass_kind="no_outputs".',
    );
  }
}

/** For a machine without outputs: what takes the notes of `transitions`, or the counts of FlexFringe, off an input. */
export function withoutNotes({ states }: Diagram): (input: string) => string {
  const note = states.every(({ label = '' }) => COUNTED_STATE.test(label)) ? /(?<=\S) \d+\s*$/ : INTERNAL;
  return (input) => input.replace(note, '');
}
