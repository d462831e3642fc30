/** Recognises a mapper that was given where a project, a model or a module belongs, and says what to type. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, extname, isAbsolute } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { StateglassError } from '../../errors.js';
import { shellWord } from '../../shell.js';

const INTERPRETERS: Readonly<Record<string, string>> = {
  '.py': 'python3',
  '.rb': 'ruby',
  '.pl': 'perl',
  '.php': 'php',
  '.lua': 'lua',
  '.sh': 'sh',
  '.bash': 'bash',
  '.ps1': 'pwsh',
  '.jar': 'java -jar',
  '.java': 'java',
  '.go': 'go run',
};
const COMPILED = ['.c', '.cc', '.cpp', '.rs'];
/** A script with its interpreter, or a program for Linux, Windows or macOS. */
const EXECUTABLE = /^(?:#!|.ELF|MZ|\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe)/;
const READS_STDIN = /\bprocess\.stdin\b|\bstdin\b.*\bprocess\b|readFileSync\(0|\/dev\/stdin/;
const ADDRESS = /^(?:tcp:\/\/)?[\w.:[\]-]+:\d+$/;
const HEAD_BYTES = 64 * 1024;

/** For an operand that could not be opened as a system. */
export async function refuseProgram(operand: string, command: string): Promise<void> {
  const head = await headOf(operand);
  const extension = extname(operand).toLowerCase();
  if (head === undefined) {
    if (ADDRESS.test(operand)) refuse(operand, 'an address', command, '--connect', operand);
    const isCommand = Object.values(INTERPRETERS).some((name) => operand.startsWith(`${name} `));
    if (isCommand || /^(?:python|node) /.test(operand))
      refuse(operand, 'a command', command, '--exec', operand);
    return;
  }
  const run = (line: string): never => refuse(operand, 'a program', command, '--exec', line);
  if (COMPILED.includes(extension)) {
    const compiled = asProgram(operand.slice(0, -extension.length));
    refuse(operand, 'source code, to be compiled first', command, '--exec', compiled);
  }
  if (extension === '.class') run(`java -cp ${argument(dirname(operand))} ${basename(operand, '.class')}`);
  const interpreter = extension === '.sh' && /^#!.*bash/.test(head) ? 'bash' : INTERPRETERS[extension];
  if (interpreter !== undefined) run(`${interpreter} ${argument(operand)}`);
  if (EXECUTABLE.test(head) && !/^\.(?:ya?ml|[cm]?[jt]s)$/.test(extension)) run(asProgram(operand));
}

/** For a JavaScript file, before it is imported: one that reads stdin would wait for the terminal. */
export async function refuseScript(file: string, command: string): Promise<void> {
  const text = (await headOf(file)) ?? '';
  if (text.length < HEAD_BYTES && READS_STDIN.test(text) && !/\bexports?\b/.test(text))
    refuse(
      file,
      'a program that reads stdin and exports nothing',
      command,
      '--exec',
      `node ${argument(file)}`,
    );
}

function refuse(file: string, what: string, command: string, flag: string, value: string): never {
  const rest = { run: 'a b c', test: '--model model.dot' }[command] ?? '--inputs a,b,c';
  throw new StateglassError(
    'INVALID_ARGUMENT',
    `This is ${what}. To use it as a mapper, type this${command === 'test' ? '' : ', with its inputs for a, b and c'}:\n` +
      `  stateglass ${command} ${flag} ${shellWord(value)} ${rest}\n` +
      'A mapper reads one input per line, and answers each with one line. The line "reset" puts it back to its start; ' +
      '--reset names another.',
    { place: { file } },
  );
}

const argument = (path: string): string => (/[\s']/.test(path) ? `"${path}"` : path);
const asProgram = (path: string): string =>
  argument(isAbsolute(path) || path.includes('/') ? path : `./${path}`);

/** The start of a regular file, one character for each byte. */
async function headOf(file: string): Promise<string | undefined> {
  try {
    if (!(await stat(file)).isFile()) return undefined;
    return (await buffer(createReadStream(file, { end: HEAD_BYTES - 1 }))).toString('latin1');
  } catch {
    return undefined;
  }
}
