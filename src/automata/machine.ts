import type { Dfa } from './dfa.js';
import type { Mealy } from './mealy.js';
import type { Moore } from './moore.js';

/** Any finite machine; `kind` tells which. */
export type Machine<I = string, O = string> = Dfa<I> | Mealy<I, O> | Moore<I, O>;
