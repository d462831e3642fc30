/** Small recordings written in place, and the projects that they give. */
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import { importHar } from '../../../src/importers/har/index.js';
import { importPostman } from '../../../src/importers/postman/index.js';
import type { RecordingOptions } from '../../../src/importers/recording/exchange.js';
import { loadProject } from '../../../src/project/load.js';
import { scratch } from '../../support/cli.js';

export const ORIGIN = 'http://127.0.0.1:3000';

interface Details {
  headers?: Record<string, string>;
  json?: unknown;
  postData?: object;
  status?: number;
  replyHeaders?: Record<string, string>;
  reply?: unknown;
  content?: object;
}

const listed = (headers = {}) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const asJson = (value: unknown) =>
  value === undefined ? undefined : { mimeType: 'application/json', text: JSON.stringify(value) };

/** An entry of a HAR file. `line` is a method and a path or a URL. */
export function entry(line: string, details: Details = {}) {
  const [method, target] = line.split(' ');
  const { status = method === 'POST' ? 201 : 200, postData = asJson(details.json) } = details;
  return {
    request: { method, url: new URL(target, ORIGIN).href, headers: listed(details.headers), postData },
    response: {
      status,
      headers: listed(details.replyHeaders),
      content: details.content ?? asJson(details.reply ?? {}),
    },
  };
}

async function imported(importer: typeof importHar, content: unknown, options?: RecordingOptions) {
  const folder = await scratch({
    'in.json': typeof content === 'string' ? content : JSON.stringify(content),
  });
  const draft = await importer(join(folder, 'in.json'), options);
  const file = join(folder, 'stateglass.yaml');
  await writeFile(file, draft.text);
  const project = parse(draft.text);
  const symbols = Object.keys(project.symbols).filter((name) => project.symbols[name].steps.length > 0);
  const said = draft.warnings.join('\n');
  if (said.includes('Mend this')) throw new Error(said);
  return {
    ...draft,
    file,
    project,
    said,
    requests: Object.fromEntries(symbols.map((name) => [name, project.symbols[name].steps[0].request])),
    captureOf: (name: string) => project.symbols[name].steps[1]?.if?.then[0].capture,
  };
}

export const fromHar = (entries: object[] | string, options?: RecordingOptions) =>
  imported(importHar, typeof entries === 'string' ? entries : { log: { version: '1.2', entries } }, options);

export const fromPostman = (collection: object, options?: RecordingOptions) =>
  imported(importPostman, { info: { name: 'Tests' }, ...collection }, options);

/** The outputs of one query, which by default is the project's example. */
export async function outputsOf(file: string, word?: string[]): Promise<unknown[]> {
  const project = await loadProject(file);
  const system = await project.system(0);
  try {
    await system.reset();
    const outputs = [];
    for (const input of word ?? project.examples![0]) outputs.push(await system.step(input));
    return outputs;
  } finally {
    await system.close();
  }
}
