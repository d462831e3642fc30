import * as dfa from './namespaces/dfa.js';
import * as mealy from './namespaces/mealy.js';
import * as moore from './namespaces/moore.js';
import * as sevpa from './namespaces/sevpa.js';

export { dfa, mealy, moore, sevpa };
export { toGraph } from './to-graph.js';

export type { Combiner } from './combiners.js';
export type { DfaDefinition, MealyDefinition, MooreDefinition } from './definitions.js';
export type { DfaLike, DfaView } from './dfa-view.js';
export type { Dfa } from './dfa.js';
export type { Machine } from './machine.js';
export type { Mealy } from './mealy.js';
export type { Moore } from './moore.js';
export type { VisiblyPushdownAlphabet } from './sevpa/alphabet.js';
export type { Context } from './sevpa/contexts.js';
export type { SevpaDefinition } from './sevpa/definition.js';
export type { Configuration, Sevpa, SevpaLike } from './sevpa/sevpa.js';
export type { SpaConversion, SpaOptions } from './sevpa/to-spa.js';
export type { SevpaView } from './sevpa/view.js';
export type { Spa } from './spa.js';
