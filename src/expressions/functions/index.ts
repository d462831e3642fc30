import { withAliases } from '../definition.js';
import { collectionFunctions } from './collections.js';
import { dateFunctions } from './dates.js';
import { encodingFunctions } from './encoding.js';
import { generalFunctions } from './general.js';
import { numberFunctions } from './numbers.js';
import { randomFunctions } from './random.js';
import { textFunctions } from './text.js';

export const functions = withAliases(
  {
    ...generalFunctions,
    ...textFunctions,
    ...numberFunctions,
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
