import { background, cancel, join, parallel, timer } from './concurrency.js';
import { assertFailure, call, conditional, echo, fail, goto, label, recover, sequence } from './flow.js';
import { iterate, repeat, retry, wait } from './loops.js';
import { capture, expect, increment, set, setCounter } from './state.js';

/** The actions that need no endpoint, by their keys. */
export const coreActions = {
  expect,
  set,
  capture,
  increment,
  setCounter,
  call,
  sequence,
  if: conditional,
  label,
  goto,
  catch: recover,
  assertFailure,
  echo,
  fail,
  iterate,
  repeat,
  retry,
  wait,
  parallel,
  async: background,
  timer,
  await: join,
  cancel,
};
