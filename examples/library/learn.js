// Learns a Mealy machine in one call.
import { learn, toDot } from 'stateglass';
import { inputs, system } from './turnstile.js';

const { model, stats } = await learn({ inputs, system });

console.log(toDot(model));
console.log(`${model.size} states, for ${stats.resets} resets and ${stats.inputs} inputs`);
console.log(model.run(['coin', 'push', 'push']).join(', '));
