/**
 * Lists a folder from within it. LIST takes its argument as `ls` does: a dash starts options, a star is a wildcard, and
 * a missing folder may give an empty listing. CWD takes a name as it is, and refuses what is no folder.
 */
import { StateglassError } from '../../errors.js';
import { Refusal, type Entry } from '../shared/hosts/index.js';
import type { Session } from './session.js';

const NOT_LOGGED_IN = 530;
const UNKNOWN_COMMAND = [500, 502];
/** The mark of a security context or of extended attributes, which `ls` puts after the permissions. */
const MODE_MARK = /^([a-z-][rwxsStT-]{9})[.@]/;
const SELF = /^d.*\d \.$/;

type Warn = (rest: string) => void;

/** `warn` gets the rest of a sentence about the endpoint. */
export async function listFolder(session: Session, path: string, warn: Warn): Promise<Entry[]> {
  if (path === '' || path === '.') return entriesOf(session, '', warn);
  const home = await enter(session, path);
  if (home === undefined) {
    warn(
      'may not use PWD and CWD, so "list" may take a missing folder for an empty one, and a name for a pattern.',
    );
    return entriesOf(session, ` ${path.replace(/^-/, './-')}`, warn);
  }
  try {
    return await entriesOf(session, '', warn);
  } finally {
    await leave(session, home);
  }
}

/** Goes into `path`, and gives the folder to come back to. Nothing if the server lets us change to no folder at all. */
async function enter(session: Session, path: string): Promise<string | undefined> {
  const reply = await session.command('PWD').catch(unlessDenied);
  const home = /"((?:[^"]|"")+)"/.exec(reply?.text ?? '')?.[1]!.replaceAll('""', '"');
  if (home === undefined) return undefined;
  try {
    await session.command(`CWD ${path}`);
    return home;
  } catch (thrown) {
    unlessDenied(thrown);
    if (await session.command(`CWD ${home}`).catch(unlessDenied)) throw thrown;
    return undefined;
  }
}

/** Later steps would work in the wrong folder, so a refusal is an error. After a lost connection there are none. */
async function leave(session: Session, home: string): Promise<void> {
  await session.command(`CWD ${home}`).catch((thrown: unknown) => {
    if (!(thrown instanceof Refusal)) throw thrown;
    if (!isDenial(thrown)) return;
    throw new StateglassError(
      'SYSTEM_ERROR',
      `After a listing, the server refused to go back to ${home}: ${thrown.message}`,
    );
  });
}

async function entriesOf(session: Session, argument: string, warn: Warn): Promise<Entry[]> {
  const parse = (lines: readonly string[]): Entry[] => parseLines(session, lines, warn);
  if (session.hasMlsd) {
    try {
      return parse(await session.listing(`MLSD${argument}`));
    } catch (thrown) {
      if (!(isDenial(thrown) && UNKNOWN_COMMAND.includes(Number(thrown.status)))) throw thrown;
      session.hasMlsd = false;
    }
  }
  // A server that knows the option usually lists "." too. Another refuses it, or looks for a file of that name.
  const all = (await session.listing(`LIST -a${argument}`).catch(unlessDenied)) ?? [];
  if (all.some((line) => SELF.test(line))) return parse(all);
  const plain = parse(await session.listing(`LIST${argument}`));
  const names = new Set(plain.map(({ name }) => name));
  if (names.has('-a')) return plain;
  const hidden = all
    .flatMap((line) => parseLine(session, line) ?? [])
    .filter(({ name }) => name.startsWith('.') && !names.has(name));
  return [...plain, ...hidden];
}

function parseLines(session: Session, lines: readonly string[], warn: Warn): Entry[] {
  const parsed = lines.filter((line) => !line.startsWith('total')).map((line) => parseLine(session, line));
  const forms = 'MLSD, Unix or DOS';
  if (parsed.length > 0 && parsed.every((entries) => entries === undefined))
    throw new StateglassError('SYSTEM_ERROR', `The server's listing does not have the form of ${forms}.`);
  if (parsed.includes(undefined))
    warn(`left lines out of a listing, which do not have the form of ${forms}.`);
  return parsed.flatMap((entries) => entries ?? []);
}

function parseLine(session: Session, line: string): Entry[] | undefined {
  try {
    return session
      .parseListed(line.replace(MODE_MARK, '$1'))
      .map(({ name, isDirectory }) => ({ name, isFolder: isDirectory }));
  } catch {
    return undefined;
  }
}

/** Whether the server refused this command, and would take others. */
const isDenial = (thrown: unknown): thrown is Refusal =>
  thrown instanceof Refusal &&
  typeof thrown.status === 'number' &&
  thrown.status >= 450 &&
  thrown.status !== NOT_LOGGED_IN;

function unlessDenied(thrown: unknown): undefined {
  if (isDenial(thrown)) return undefined;
  throw thrown;
}
