// Finds the shortest word on which a system departs from what its authors had in mind.
import { learn } from 'stateglass';
import { mealy } from 'stateglass/automata';
import { inputs, system } from './turnstile.js';

const intended = mealy.from({
  initial: 'locked',
  states: {
    locked: { coin: { to: 'open', output: 'taken' }, push: { to: 'locked', output: 'blocked' } },
    open: { coin: { to: 'open', output: 'returned' }, push: { to: 'locked', output: 'turned' } },
  },
});

const { model } = await learn({ inputs, system });
const word = mealy.findSeparatingWord(intended, model);

if (word === undefined) console.log('No difference was found.');
else {
  console.log('inputs:  ', word.join(', '));
  console.log('intended:', intended.run(word).join(', '));
  console.log('actual:  ', model.run(word).join(', '));
}
