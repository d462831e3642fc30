// The tokens of JSON, with JSON.parse as the judge. `stateglass learn examples/json/language.js` learns this module.

export const alphabet = {
  internal: [',', ':', 'string', 'number'],
  call: ['[', '{'],
  return: [']', '}'],
};

const SAMPLES = new Map([
  ['string', '"a"'],
  ['number', '1'],
]);

/**
 * @param {readonly string[]} tokens
 * @returns {boolean}
 */
export function accepts(tokens) {
  try {
    JSON.parse(tokens.map((token) => SAMPLES.get(token) ?? token).join(' '));
    return true;
  } catch {
    return false;
  }
}
