import type { Control, View } from './app.js';
import type { Coverage } from './coverage.js';
import type { Topics } from './topics.js';

/** A legal action. */
export interface ScreenAction extends Omit<Control, 'hints'> {
  /** Its place in the screen's actions. A bot returns this to take it. */
  readonly index: number;
  readonly topics: readonly string[];
}

/** What a bot sees. */
export interface Screen {
  /** The number of its state in the coverage automaton. */
  readonly state: number;
  readonly title: string;
  /** The text of a page, or a system's last output. */
  readonly text: string;
  readonly topics: readonly string[];
  readonly actions: readonly ScreenAction[];
}

/** Finds the topics in a view, drops the controls with a forbidden one, and gives the view its state. */
export function screenOf(view: View, topics: Topics, forbid: readonly string[], coverage: Coverage): Screen {
  const actions = view.controls
    .map(({ hints = '', ...control }) => ({ ...control, topics: topics.find(control.label, hints) }))
    .filter((action) => !action.topics.some((topic) => forbid.includes(topic)))
    .map((action, index) => ({ ...action, index }));
  const { key, title, text, hints = '' } = view;
  const seen = { title, topics: topics.find(title, hints), actions };
  return { ...seen, text, state: coverage.enter(key, seen) };
}
