/** Visibly pushdown languages whose judges know nothing of automata, each with the size of its complete minimal 1-SEVPA. */

/** Whether each bracket is closed by its own kind. */
export const typedBrackets = {
  alphabet: { internal: ['x'], call: [...'([{'], return: [...')]}'] },
  size: 2,
  accepts: (word: string[]) => reduces(word, [[/x|\(\)|\[\]|\{\}/g, '']], /^$/),
};

/** At most `bound` deep, with an even number of `x`. */
export function boundedDepth(bound: number) {
  return {
    alphabet: { internal: ['x', 'y'], call: ['('], return: [')'] },
    size: 2 * (bound + 1) + 1,
    accepts(word: string[]) {
      let depth = 0;
      const shallow = word.every(
        (symbol) => (depth += Number(symbol === '(') - Number(symbol === ')')) <= bound,
      );
      return shallow && word.filter((symbol) => symbol === 'x').length % 2 === 0;
    },
  };
}

/** Sums of numbers, of parentheses, and of calls `f(e, ..., e)`. */
export const expressions = {
  alphabet: { internal: [...'n+f,'], call: ['('], return: [')'] },
  size: 8,
  accepts: (word: string[]) => reduces(word, [[/n\+n|f\((n(,n)*)?\)|(?<!f)\(n\)/g, 'n']], /^n$/),
};

/** A list `l...L` holds one or more items `i...I`; an item holds text, bold text `b...B` and lists. */
export const markup = {
  alphabet: { internal: ['t'], call: [...'lib'], return: [...'LIB'] },
  size: 6,
  accepts: (word: string[]) =>
    reduces(
      word,
      [
        [/bt+B/g, 'p'],
        [/i[tpu]*I/g, 'e'],
        [/le+L/g, 'u'],
      ],
      /^u$/,
    ),
};

function reduces(word: string[], rules: [RegExp, string][], goal: RegExp): boolean {
  for (let text = word.join(''); ;) {
    const next = rules.reduce((rest, [pattern, replacement]) => rest.replace(pattern, replacement), text);
    if (next === text) return goal.test(text);
    text = next;
  }
}
