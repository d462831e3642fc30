// Learns which texts JSON takes for a number, from nothing but JSON.parse.
import { learnDfa, toMermaid } from 'stateglass';

/** @param {readonly string[]} word */
function isNumber(word) {
  try {
    JSON.parse(word.join(''));
    return true;
  } catch {
    return false;
  }
}

const { model } = await learnDfa({
  inputs: ['0', '7', '-', '+', '.', 'e'],
  accepts: isNumber,
});

console.log(toMermaid(model));
for (const text of ['-0.7e+07', '007', '7.']) console.log(text, model.accepts(text));
