// A system as a module: `stateglass learn examples/library/turnstile.js` takes it as it is.

export const inputs = ['coin', 'push'];

let credit = 0;

/** @type {import('stateglass').System<string, string>} */
export const system = {
  reset() {
    credit = 0;
  },
  step(input) {
    if (input === 'coin') {
      if (credit === 2) return 'returned';
      credit++;
      return 'taken';
    }
    if (credit === 0) return 'blocked';
    credit--;
    return 'turned';
  },
};
