/** Everything here draws on the scope's generator, so the run's seed decides it. */
import type { Random } from '../../random.js';
import { define, optional, rest, type Definition } from '../definition.js';
import { MAX_LENGTH } from '../limits.js';
import { anything, flag, integer, integerIn, oneOf } from '../parameters.js';
import { refuse } from '../values.js';

const DIGITS = '0123456789';
const HEX = `${DIGITS}abcdef`;
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const UPPER = LOWER.toUpperCase();

const length = integerIn(1, MAX_LENGTH);
const letters = oneOf({ uppercase: UPPER, lowercase: LOWER, mixed: UPPER + LOWER });

const draw = (random: Random, alphabet: string, count: number): string =>
  Array.from({ length: count }, () => random.pick(alphabet)).join('');

/** Version 4 of RFC 9562. */
const uuid = (random: Random): string =>
  'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place) =>
    random.pick(place === 'x' ? HEX : '89ab'),
  );

const uuidKind = oneOf<(random: Random) => string>({
  ...{ default: uuid, classic: uuid, random: uuid },
  short: (random) => draw(random, HEX, 16),
  simple: (random) => String(1 + random.below(2 ** 31 - 1)),
});

const between = define([optional(integer, () => 0), integer], (least, bound, { random }) =>
  least < bound ? least + random.below(bound - least) : refuse(`No number is from ${least} up to ${bound}.`),
);

export const randomFunctions: Record<string, Definition> = {
  random(call, site) {
    const evaluate = between(call, site);
    const [bound, least = 0] = call.args
      .map((node) => (node.kind === 'literal' ? Number(node.value) : NaN))
      .reverse();
    if (least >= bound!) site.fail(`No number is from ${least} up to ${bound}.`, call.offset);
    return evaluate;
  },
  randomNumber: define([length, optional(flag, () => true)], (digits, exact, { random }) =>
    exact
      ? draw(random, DIGITS.slice(1), 1) + draw(random, DIGITS, digits - 1)
      : draw(random, DIGITS, digits).replace(/^0+(?=\d)/, ''),
  ),
  randomString: define(
    [length, optional(letters, () => UPPER + LOWER), optional(flag, () => false)],
    (size, alphabet, digits, { random }) => draw(random, digits ? alphabet + DIGITS : alphabet, size),
  ),
  randomEnumValue: define([anything, rest(anything)], (first, others, { random }) =>
    random.pick([first, ...others]),
  ),
  uuid: define([optional(uuidKind, () => uuid)], (make, { random }) => make(random)),
};
