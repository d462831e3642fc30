export { EvaluationFailure, ExpressionError, type Path } from './errors.js';
export type { FunctionDefinition, MatcherDefinition } from './extensions.js';
export { Language, type Extensions } from './language.js';
export { bodyOf, headerOf, textOf } from './message.js';
export type { Pattern, PatternOptions } from './pattern.js';
export type { Evaluate, Message, Scope } from './scope.js';
export type { Template } from './template.js';
export { escapeXml, toText } from './values.js';
