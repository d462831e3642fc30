/** Writes a project from a Postman collection. */
import type { Draft } from '../../project/starter.js';
import type { Exchange, RecordingOptions, Reply, Source } from '../recording/exchange.js';
import { draftOf } from '../recording/index.js';
import { Notes } from '../recording/notes.js';
import { LeftOut } from '../recording/request.js';
import { Variables } from '../recording/variables.js';
import { readCollection, type Item, type Script } from './collection.js';
import { Placeholders } from './placeholders.js';
import { requestIn, type Addressed } from './request.js';
import { setsOf } from './script.js';

export async function importPostman(file: string, options: RecordingOptions = {}): Promise<Draft> {
  const { items, variables: stated } = await readCollection(file);
  const [notes, variables] = [new Notes(), new Variables()];
  const scripts = new Set(items.flatMap((item) => item.scripts));
  const sources = new Map([...scripts].map((script) => [script, sourcesIn(script, notes)]));
  const captured = new Set([...sources.values()].flat().map(([name]) => name));
  const placeholders = new Placeholders(stated, captured, variables, notes);

  const exchanges = items.flatMap((item): (Exchange & Addressed)[] => {
    try {
      const sets = item.scripts.flatMap((script) => sources.get(script)!);
      const captures = new Map(sets.map(([name, source]) => [placeholders.variableOf(name), source]));
      return [
        {
          title: item.name,
          folders: item.folders,
          ...requestIn(item.request, placeholders, notes),
          reply: exampleOf(item),
          captures,
        },
      ];
    } catch (thrown) {
      if (!(thrown instanceof LeftOut)) throw thrown;
      notes.add(`Left out, since ${thrown.message}`, item.name.replace(/\?.*/s, ''));
      return [];
    }
  });
  const counts = new Map<string, number>();
  for (const { origin } of exchanges) counts.set(origin, (counts.get(origin) ?? 0) + 1);
  const origin = [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? '';
  const basePath = exchanges.find((exchange) => exchange.origin === origin)?.basePath;
  return draftOf(
    { file, kind: 'a Postman collection', exchanges, origin, basePath, variables, notes },
    options,
  );
}

/** The variables that `script` sets from the reply. All else that it does is noted. */
function sourcesIn({ owner, isTest, code }: Script, notes: Notes): [string, Source][] {
  notes.add(
    isTest
      ? 'Test scripts are not run, and their checks are not carried over'
      : 'Pre-request scripts are not run',
    owner,
  );
  return [...setsOf(code)].flatMap(([name, source]): [string, Source][] => {
    if (isTest && source) return [[name, source]];
    notes.add('A script sets these in a way that is not carried over', name);
    return [];
  });
}

/** The first saved response that is a success. */
function exampleOf({ examples }: Item): Reply | undefined {
  const example = examples.find(({ code }) => code && code < 400);
  return (
    example && {
      status: example.code!,
      headers: example.header.map(({ key, value }) => [key.toLowerCase(), value]),
      text: example.body,
    }
  );
}
