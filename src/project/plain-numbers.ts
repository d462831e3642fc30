/** A project's own actions and drivers know no `ExactNumber`: their compiler gives them such values as text or doubles. */
import { Template, withoutExactNumbers, type Evaluate } from '../expressions/index.js';
import type { Action, Compiler } from '../symbols/action.js';
import type { Driver } from '../symbols/driver.js';

const plain =
  (evaluate: Evaluate): Evaluate =>
  (scope) =>
    withoutExactNumbers(evaluate(scope));

function plainCompiler(compiler: Compiler): Compiler {
  return {
    ...compiler,
    value: (source) => plain(compiler.value(source)),
    template: (source) =>
      new Template(
        compiler.template(source).parts.map((part) => (typeof part === 'string' ? part : plain(part))),
      ),
  };
}

export function plainAction(action: Action): Action {
  return {
    schema: action.schema,
    serves: (settings) => action.serves?.(settings) ?? true,
    compile: (args, compiler) => action.compile(args, plainCompiler(compiler)),
  };
}

export function plainDriver(driver: Driver): Driver {
  const { settings, deferred = [], secrets = [], fields = [] } = driver;
  const actions = Object.entries(driver.actions).map(([key, action]) => [key, plainAction(action)] as const);
  const open: Driver['open'] = (endpoint) => driver.open(endpoint);
  return { settings, deferred, secrets, fields, actions: Object.fromEntries(actions), open };
}
