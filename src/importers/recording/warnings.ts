/** Tells the user what the inputs do to data that is not a query's own. */
import type { Input } from './inputs.js';
import { intentOf } from './intent.js';
import type { Notes } from './notes.js';

/** `all` has also the inputs that were not picked. */
export function noteEffects(inputs: readonly Input[], all: readonly Input[], notes: Notes): void {
  const deleted = all
    .filter(({ effect }) => effect.isHarmful)
    .map(({ exchanges }) => intentOf(exchanges[0].request))
    .flatMap(({ kind, nouns }) => (kind === 'delete' ? nouns : []));
  for (const { name, effect, exchanges } of inputs) {
    const hasDeletion =
      effect.isCreation && intentOf(exchanges[0].request).nouns.some((noun) => deleted.includes(noun));
    if (effect.isHarmful)
      notes.add(
        'These would change or delete data that may have been there before the recording, so they have "input: false". Add a "reset" that restores it before you turn them on',
        name,
      );
    else if (effect.isLasting && hasDeletion)
      notes.add(
        'The id in the recorded DELETE is not seen to come from these, so learning leaves their data behind. Save their replies with the id, or add a "capture" of it and a "finally" that deletes the item',
        name,
      );
    else if (effect.isLasting)
      notes.add(
        'Nothing in the recording undoes these, so learning leaves their data behind. Record a DELETE too, or add a "reset"',
        name,
      );
    else if (effect.target === 'existing')
      notes.add(
        'These use items that no recorded request is seen to create, so the system must have them',
        name,
      );
  }
}
