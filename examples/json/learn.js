// Learns the grammar of JSON from nothing but JSON.parse, and shows what each location stands for.
import { learnSevpa } from 'stateglass';
import { sevpa } from 'stateglass/automata';
import { accepts, alphabet } from './language.js';

const { model, stats } = await learnSevpa({ alphabet, accepts });

console.log(`${model.size} locations from ${stats.resets} calls, ${stats.testing.resets} of them tests`);
sevpa.computeAccessSequences(model).forEach((word, location) => {
  console.log(
    `${location} ${model.isAccepting(location) ? 'accepts' : 'rejects'} ${word?.join(' ') || '(nothing)'}`,
  );
});
