import { withAliases, type Definition } from '../definition.js';
import { unquoted } from '../syntax/tree.js';
import { collectionFunctions } from './collections.js';
import { dateFunctions } from './dates.js';
import { encodingFunctions } from './encoding.js';
import { generalFunctions } from './general.js';
import { numberFunctions } from './numbers.js';
import { randomFunctions } from './random.js';
import { textFunctions } from './text.js';

/** These take lists, so an expression that stands alone in quotes keeps its value. */
const overLists = ['sum', 'average', 'minimum', 'maximum'].map((name): [string, Definition] => [
  name,
  (call, site) => numberFunctions[name]!({ ...call, args: call.args.map(unquoted) }, site),
]);

export const functions = withAliases(
  {
    ...generalFunctions,
    ...textFunctions,
    ...numberFunctions,
    ...Object.fromEntries(overLists),
    ...collectionFunctions,
    ...randomFunctions,
    ...dateFunctions,
    ...encodingFunctions,
  },
  {
    uppercase: ['upperCase', 'toUpperCase'],
    lowercase: ['lowerCase', 'toLowerCase'],
    minimum: ['min'],
    maximum: ['max'],
    absolute: ['abs'],
    ceiling: ['ceil'],
    empty: ['newEmpty'],
    uuid: ['randomUUID'],
    base64Encode: ['encodeBase64'],
    base64Decode: ['decodeBase64'],
    pretty: ['prettyBody'],
    variableAs: ['exchangePropertyAs'],
    typeOf: ['bodyType'],
    jsonpath: ['jsonPath'],
  },
);
