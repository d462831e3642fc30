/**
 * Numbers that a double cannot hold, such as 64-bit ids and long decimals. A rounded id would name some other thing, so
 * such a number keeps its digits from where it is read to where it is used. Every other number is a plain `number`.
 */
import Big from 'big.js';

const DIGITS = /^-?\d+$/;
/** A double holds any 15 digits. */
const SHORT = /^-?[\d.]{1,15}$/;
const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** The most digits that arithmetic takes or gives, before or after the point. */
export const MAX_DIGITS = 1000;

/** Our own constructor, for its settings are global. It writes an exponent only past `MAX_DIGITS`. */
export const Decimal = Object.assign(Big(), { PE: MAX_DIGITS, NE: -MAX_DIGITS });

export class ExactNumber {
  readonly #numeral: string;

  /** Use `readNumber`, which makes one only where a double will not do. */
  constructor(numeral: string) {
    this.#numeral = numeral;
  }

  get isInteger(): boolean {
    const { c: digits, e: exponent } = Decimal(this.#numeral);
    return digits.length <= exponent + 1;
  }

  /** The same for all spellings of one number. */
  get canonical(): string {
    return Decimal(this.#numeral).toString();
  }

  /** As a `bigint`, if it is an integer from `least` to `most`. */
  integerIn(least: bigint, most: bigint): bigint | undefined {
    const value = Decimal(this.#numeral);
    const fits = this.isInteger && value.gte(String(least)) && value.lte(String(most));
    return fits ? BigInt(value.toFixed()) : undefined;
  }

  /** The number as JSON spells it. */
  toString(): string {
    return this.#numeral;
  }

  /** For code that does not know this class: an integer as a text of its digits, and a decimal as the nearest double. */
  toJSON(): string | number {
    return DIGITS.test(this.#numeral) ? this.#numeral : Number(this.#numeral);
  }
}

export const isExact = (value: unknown): value is ExactNumber => value instanceof ExactNumber;

/** The value of a decimal numeral. */
export function readNumber(written: string): number | ExactNumber {
  const numeral = written.replace(/^\+/, '');
  const double = Number(numeral);
  if (DIGITS.test(numeral)) {
    // Digits past 2^53 may be an id, even if they happen to spell a double too.
    return Number.isSafeInteger(double) ? double : new ExactNumber(numeral.replace(/^(-?)0+/, '$1'));
  }
  if (SHORT.test(numeral) || String(double) === numeral) return double;
  const value = Decimal(numeral);
  // C's `%.17g` writes the double 0.1 as 0.10000000000000001, and means no other number by that.
  if (Number.isFinite(double) && (value.eq(double) || value.eq(double.toPrecision(17)))) return double;
  return new ExactNumber(JSON_NUMBER.test(numeral) ? numeral : value.toString());
}

/** `value` with each exact number in it as `replace` gives it. What holds none is not copied. */
export function replaceExactNumbers(
  value: unknown,
  replace: (number: ExactNumber) => unknown,
  seen = new Map<unknown, unknown>(),
): unknown {
  if (isExact(value)) return replace(value);
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  if (seen.has(value)) return seen.get(value);
  seen.set(value, value); // a project's own code may make a cycle
  const before = Object.entries(value);
  const after = before.map(([key, item]) => [key, replaceExactNumbers(item, replace, seen)] as const);
  if (after.every(([, item], index) => Object.is(item, before[index]![1]))) return value;
  const copy = Array.isArray(value) ? after.map(([, item]) => item) : Object.fromEntries(after);
  seen.set(value, copy);
  return copy;
}

/** `value` for code that knows no exact numbers. */
export const withoutExactNumbers = (value: unknown): unknown =>
  replaceExactNumbers(value, (number) => number.toJSON());

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
