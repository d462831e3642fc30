/** Whether a product accepts, given whether its two operands do. */
export type Combiner = (left: boolean, right: boolean) => boolean;

type Connective = 'and' | 'or' | 'xor' | 'equiv' | 'impl';

export const COMBINERS: Readonly<Record<Connective, Combiner>> = {
  and: (left, right) => left && right,
  or: (left, right) => left || right,
  xor: (left, right) => left !== right,
  equiv: (left, right) => left === right,
  impl: (left, right) => !left || right,
};
