/** The project that `stateglass init` writes when it has nothing to go by. */
import { stringify } from 'yaml';

/** A project file that is yet to be saved, and what its author should know. */
export interface Draft {
  readonly text: string;
  readonly warnings: readonly string[];
  /** Lines of help that warn of nothing. */
  readonly advice?: readonly string[];
  /** Whether learning it would send requests to another machine. */
  readonly isRemote?: boolean;
  /** Whether it does not load as it is. A warning says why. */
  readonly isBroken?: boolean;
}

export const DEFAULT_URL = 'http://127.0.0.1:3000';

export const SCHEMA_LINE = '# yaml-language-server: $schema=node_modules/stateglass/project.schema.json';

export function starterProject(url: string = DEFAULT_URL): Draft {
  const text = `${SCHEMA_LINE}
#
# This describes one todo in a REST service. Put your own system's requests in their place.
#   stateglass run FILE create read --verbose    tries some inputs, and shows each message
#   stateglass learn FILE --report model.html    learns the state machine
version: 1

# Where the system is. The scheme picks the protocol; the long form is { url, auth, headers, ... }.
endpoints:
  api: ${stringify(url, { lineWidth: 0 })}
# Stateglass can also launch the system on a free port. Its URL is then http://127.0.0.1:\${port}.
# start:
#   run: node server.js --port \${port}
#   ready: { port: '\${port}' }

# The values with which each query starts. List under "secrets" those that must never be shown.
variables:
  id: 1

# Runs before each query. It must put the system into the same state every time.
reset:
  - request: DELETE /todos/\${id}

# Each symbol is one input. Its output is Ok, or Failed (n) if its step n fails.
# Keep dates, counts and generated ids out of outputs, or the states never end.
symbols:
  create:
    - request: { method: POST, path: /todos, json: { id: '\${id}', done: false } }
    - expect: { status: 201 }

  finish:
    - request: { method: PATCH, path: '/todos/\${id}', json: { done: true } }
    - expect: { status: 200 }
      errorOutput: missing # gives Failed (missing)

  read:
    steps:
      - request: GET /todos/\${id}
      - expect: { status: 200 }
    successOutput: \${body.done} # gives Ok (true) or Ok (false)

  delete:
    steps:
      - request: DELETE /todos/\${id}
    output: \${status} # is the whole output
`;
  return { text, warnings: [] };
}
