/** Users' modules in TypeScript, on a Node that does not run them by itself. */
import { createRequire } from 'node:module';
import { isAbsolute, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';

/** What to do, if `thrown` is Node's refusal to import TypeScript. It completes "The module cannot be loaded: ...". */
export function typeScriptAdvice(thrown: unknown): string | undefined {
  const { code, message } = Object(thrown) as Partial<NodeJS.ErrnoException>;
  const isRefusal = code === 'ERR_UNKNOWN_FILE_EXTENSION' && /"\.(?:[cm]?ts|tsx)"/.test(message ?? '');
  // Node's own support leaves out what needs more than the removal of types, such as enums.
  if (!isRefusal && code !== 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX') return undefined;
  const reason = isRefusal
    ? 'this Node does not run TypeScript. Compile it, use Node 22.18 or later,'
    : `${message?.split('\n')[0]}. Compile it,`;
  const start = isMainThread
    ? `start the command with "node --import tsx ${script()}"`
    : 'run from its folder';
  return `${reason} or install tsx (npm install --save-dev tsx) and ${start}.`;
}

/** The running program, by its path from here if it lies below. */
function script(): string {
  const file = process.argv[1] ?? 'SCRIPT';
  const near = relative('', file);
  const path = near.startsWith('..') || isAbsolute(near) ? file : near;
  return /\s/.test(path) ? `'${path}'` : path;
}

/** On Node 20, `--import tsx` reaches only the main thread. This carries it over to the calling one. */
export async function registerTsx(): Promise<void> {
  if (!/\btsx\b/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '))) return;
  const require = createRequire(join(process.cwd(), 'index.js'));
  try {
    // `require` finds the CommonJS build of each, and that of the ESM hooks cannot register them.
    for (const api of [require.resolve('tsx/cjs/api'), require.resolve('tsx/esm/api').replace(/cjs$/, 'mjs')])
      ((await import(pathToFileURL(api).href)) as { register(): unknown }).register();
  } catch {
    // It is not installed here. A module that needs it is refused with the advice above.
  }
}

/** The namespace of a module. Outside a package of `"type": "module"`, tsx puts that of a .ts file in a default export. */
export async function importFile(url: string): Promise<Record<string, unknown>> {
  const namespace = (await import(url)) as Record<string, unknown>;
  const inner = Object(namespace.default) as Record<string, unknown>;
  return /\.c?ts$/.test(url) && inner.__esModule === true ? { ...inner } : namespace;
}
