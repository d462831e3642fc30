/** The length up to which the tree holds every word. Both searches end at the first word that it lacks. */
import type { Sevpa } from '../../automata/sevpa/sevpa.js';
import { locationAfter } from '../../automata/sevpa/table.js';
import { NONE } from '../../automata/table.js';
import { type ObservationTree, ROOT } from '../../oracles/observation-tree.js';
import type { Oracle } from '../../oracles/oracle.js';
import { shortWords } from '../sevpa/short-words.js';

export function completeLength(tree: ObservationTree, inputCount: number): number {
  for (let level = [ROOT], length = 0; ; length++) {
    const children: number[] = [];
    for (const node of level) {
      for (let input = 0; input < inputCount; input++) {
        const child = tree.child(node, input);
        if (child === NONE) return length;
        children.push(child);
      }
    }
    level = children;
  }
}

/** Of well-matched words, whose verdicts must also be the model's. It is -1 if not even the empty word's is known. */
export function completeNestedLength(
  { steps }: Sevpa<unknown>,
  answers: Pick<Oracle, 'tree' | 'outputs'>,
): number {
  const { tree, outputs } = answers;
  for (const words = shortWords(steps.symbols); ;) {
    const word = words.next().value;
    const [node, location] = [tree.find([...word, steps.symbols.size]), locationAfter(steps, word)];
    const accepted = location !== NONE && steps.accepting(location);
    if (node === NONE || outputs.values[tree.output(node)] !== accepted) return word.length - 1;
  }
}
