/** Arithmetic on doubles, which turns to exact decimals where a double would lose the digits of a long number. */
import type Big from 'big.js';
import { Decimal, isExact, MAX_DIGITS, readNumber, type ExactNumber } from './exact-number.js';
import { refuse } from './values.js';

export type Numeric = number | ExactNumber;

/** The significant digits of a quotient that does not come out even, beyond those of the dividend. */
const QUOTIENT_DIGITS = 17;

function decimal(value: Numeric): Big {
  if (!isExact(value)) finite(value);
  const result = Decimal(String(value));
  const fits = Math.abs(result.e) < MAX_DIGITS && result.c.length <= MAX_DIGITS;
  return fits ? result : refuse(`Arithmetic takes numbers of up to ${MAX_DIGITS} digits.`);
}

const finite = (value: number): number =>
  Number.isFinite(value) ? value + 0 : refuse('The result is not a number.');

const unary =
  (rounded: (value: number) => number, exact: (value: Big) => Big) =>
  (value: Numeric): Numeric =>
    isExact(value) ? readNumber(exact(decimal(value)).toString()) : rounded(value) + 0;

const binary =
  (rounded: (a: number, b: number) => number, exact: (a: Big, b: Big) => Big) =>
  (a: Numeric, b: Numeric): Numeric => {
    if (!isExact(a) && !isExact(b)) {
      const result = finite(rounded(a, b));
      const overflows = [a, b].every(Number.isSafeInteger) && Math.abs(result) > Number.MAX_SAFE_INTEGER;
      if (!overflows) return result;
    }
    return readNumber(exact(decimal(a), decimal(b)).toString());
  };

const divisor = (value: Big): Big => (value.eq(0) ? refuse('The result is not a number.') : value);

function quotient(a: Big, b: Big): Big {
  Decimal.DP = Math.max(0, a.c.length + QUOTIENT_DIGITS - a.e + b.e);
  return a.div(divisor(b));
}

const downwards = (value: Big): Big => value.round(0, value.lt(0) ? Decimal.roundUp : Decimal.roundDown);

export const absolute = unary(Math.abs, (value) => value.abs());
export const truncate = unary(Math.trunc, (value) => value.round(0, Decimal.roundDown));
export const floor = unary(Math.floor, downwards);
export const ceiling = unary(Math.ceil, (value) => downwards(value.neg()).neg());
export const round = unary(Math.round, (value) => downwards(value.plus(0.5)));

export const add = binary(
  (a, b) => a + b,
  (a, b) => a.plus(b),
);
export const subtract = binary(
  (a, b) => a - b,
  (a, b) => a.minus(b),
);
export const multiply = binary(
  (a, b) => a * b,
  (a, b) => a.times(b),
);
export const divide = binary((a, b) => a / b, quotient);
export const remainder = binary(
  (a, b) => a % b,
  (a, b) => a.mod(divisor(b)),
);

/** As doubles, or else by their decimal digits: 19.99 is a multiple of 0.01, though the doubles do not divide evenly. */
export function isMultiple(value: Numeric, step: Numeric): boolean {
  const dividesAsDouble = !isExact(value) && !isExact(step) && Number.isInteger(value / step);
  return (
    dividesAsDouble ||
    decimal(value)
      .mod(divisor(decimal(step)))
      .eq(0)
  );
}
