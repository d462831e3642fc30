/** Systems as users write them, for the tests of the commands. */

export const COUNTER_DOT = `digraph { __start0 -> a
  a -> b [label="up / 1"]; a -> a [label="down / 0"]
  b -> c [label="up / 2"]; b -> a [label="down / 0"]
  c -> c [label="up / 2"]; c -> b [label="down / 1"] }`;

/** The same counter as a module that logs when it is closed. `onStep` runs before each answer, and sees `steps`. */
export const counterModule = (onStep = '') => `
  let count, steps = 0;
  export const inputs = ['up', 'down'];
  export const system = {
    reset() { count = 0; },
    step(input) {
      steps++;
      ${onStep};
      return (count = Math.max(0, Math.min(2, count + (input === 'up' ? 1 : -1))));
    },
    close() { console.log('closed'); },
  };`;
