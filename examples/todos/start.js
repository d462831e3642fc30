// What `npm start` runs: learns the project in this folder, which launches a json-server of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @param {string} path */
const beside = (path) => relative('.', fileURLToPath(new URL(path, import.meta.url)));

const project = beside('stateglass.yaml');
const args = ['learn', project, '-o', 'out/todos.dot', '--report', 'out/todos.html'];
console.log(`Launching json-server on a free port, and learning it:\n  npx stateglass ${args.join(' ')}\n`);

const command = spawn(process.execPath, [beside('../../dist/cli/main.js'), ...args], { stdio: 'inherit' });
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => command.kill('SIGINT'));
const [code] = await once(command, 'exit');
process.exitCode = code ?? 1;

if (code === 0) {
  console.log('\nThe model is in out/todos.dot. Open out/todos.html in a browser to see it.');
  console.log('Then give the same word to the model and to the server:');
  for (const system of ['out/todos.dot', project])
    console.log(`  npx stateglass run ${system} create finish read`);
}
