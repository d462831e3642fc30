import { StateglassError } from '../../errors.js';
import { Alphabet } from '../alphabet.js';
import { Interner } from '../interner.js';
import type { Word } from '../table.js';
import { textOf } from '../text.js';

/** A call pushes on the stack, a return pops, and an internal symbol leaves it alone. A class left out is empty. */
export interface VisiblyPushdownAlphabet<I> {
  readonly internal?: readonly I[];
  readonly call?: readonly I[];
  readonly return?: readonly I[];
}

export const CLASSES = ['internal', 'call', 'return'] as const;
export type SymbolClass = (typeof CLASSES)[number];

/** Numbers the internal symbols first, then the calls, then the returns. */
export class NestedAlphabet<I> extends Alphabet<I> {
  readonly internal: readonly I[];
  readonly call: readonly I[];
  readonly return: readonly I[];
  /** @internal */
  readonly firstCall: number;
  /** @internal */
  readonly firstReturn: number;

  constructor(classes: VisiblyPushdownAlphabet<I>) {
    super(checkedSymbols(classes));
    this.firstCall = classes.internal?.length ?? 0;
    this.firstReturn = this.firstCall + (classes.call?.length ?? 0);
    this.internal = Object.freeze(this.symbols.slice(0, this.firstCall));
    this.call = Object.freeze(this.symbols.slice(this.firstCall, this.firstReturn));
    this.return = Object.freeze(this.symbols.slice(this.firstReturn));
  }

  /** @internal */
  classOf(index: number): SymbolClass {
    return index < this.firstCall ? 'internal' : index < this.firstReturn ? 'call' : 'return';
  }

  /** @internal The number of `symbol`, which must be of the class `expected`. */
  indexIn(expected: SymbolClass, symbol: I): number {
    const index = this.indexOf(symbol);
    const actual = this.classOf(index);
    if (actual === expected) return index;
    throw new StateglassError(
      'INVALID_ARGUMENT',
      `"${textOf(symbol)}" is listed under "${actual}", but here a symbol from "${expected}" is needed.`,
    );
  }

  /** @internal Whether every return has a call before it, and every call a return after it. */
  isWellMatched(word: Word): boolean {
    let depth = 0;
    for (const symbol of word) {
      if (symbol >= this.firstCall) depth += symbol < this.firstReturn ? 1 : -1;
      if (depth < 0) return false;
    }
    return depth === 0;
  }
}

function checkedSymbols<I>(classes: VisiblyPushdownAlphabet<I>): I[] {
  const fail = (message: string): never => {
    throw new StateglassError('INVALID_ALPHABET', message);
  };
  const shape = 'The alphabet must be an object with the arrays "internal", "call" and "return"';
  if (typeof classes !== 'object' || classes === null || Array.isArray(classes)) fail(`${shape}.`);
  if (!(classes instanceof NestedAlphabet)) {
    const stray = Object.keys(classes).find((key) => !CLASSES.some((name) => name === key));
    if (stray !== undefined) fail(`${shape}, but it has "${stray}".`);
  }
  const seen = new Interner<I>();
  const classOf: SymbolClass[] = [];
  for (const name of CLASSES) {
    if (!Array.isArray(classes[name] ?? [])) fail(`${shape}, but "${name}" is no array.`);
    for (const symbol of classes[name] ?? []) {
      const first = (classOf[seen.intern(symbol)] ??= name);
      if (first !== name) fail(`"${textOf(symbol)}" is listed under both "${first}" and "${name}".`);
    }
  }
  if (classOf.length === 0) fail('The alphabet is empty.');
  return CLASSES.flatMap((name) => classes[name] ?? []);
}
