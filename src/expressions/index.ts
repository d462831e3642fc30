export { EvaluationFailure, ExpressionError, type Path } from './errors.js';
export type { FunctionDefinition, MatcherDefinition } from './extensions.js';
export { Language, type Extensions } from './language.js';
export { bodyOf, headerOf, textOf, withPlainNumbers } from './message.js';
export type { Pattern, PatternOptions } from './pattern.js';
export type { Evaluate, Message, Scope } from './scope.js';
export { Template } from './template.js';
export { escapeXml, toJson, toText } from './values.js';

// Numbers that a double cannot hold.
export {
  Decimal,
  isExact,
  readNumber,
  replaceExactNumbers,
  withoutExactNumbers,
  type ExactNumber,
} from './exact-number.js';
export { parseJson } from './json.js';

// The makings of checks.
export { isMultiple } from './arithmetic.js';
export { orElse } from './definition.js';
export { onDemand } from './libraries.js';
export { MAX_DEPTH } from './limits.js';
export { lastMessage } from './message.js';
export { firstOf, mismatch, tentatively } from './pattern.js';
export { jq } from './queries/jq.js';
export { jsonPath } from './queries/json-path.js';
export { jsonBody, toJsonData, type Found } from './queries/query.js';
export { xpath } from './queries/xpath.js';
export { compileScriptRegex, findGroup, regex, regexWithGroup } from './regex.js';
export { compare, isRecord, own, show, strictlyEqual, toExactNumber } from './values.js';
export { compileXml } from './xml/compare.js';
export { complaint, libxml, parseXml, withXml } from './xml/document.js';
