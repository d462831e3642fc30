/** Loads and runs projects in the test's own process. */
import { join } from 'node:path';
import { loadProject, type Project, type ProjectOptions } from '../../src/project/index.js';
import { scratch } from './cli.js';

export type Files = Record<string, string | Uint8Array>;

/** Loads `yaml` from a scratch folder as p.yaml, beside `files`. A missing `version` is added at the end. */
export async function projectOf(
  yaml: string,
  { files, ...options }: ProjectOptions & { files?: Files } = {},
) {
  const text = /^version:/m.test(yaml) ? yaml : `${yaml}\nversion: 1\n`;
  return loadProject(join(await scratch({ ...files, 'p.yaml': text }), 'p.yaml'), options);
}

/** The outputs for each word, asked one after the other of one copy of the system. */
export async function ask(project: Project, ...words: string[][]): Promise<string[][]> {
  const system = await project.system();
  try {
    const answers: string[][] = [];
    for (const word of words) {
      const outputs: string[] = [];
      await system.reset();
      for (const input of word) outputs.push(await system.step(input));
      await system.cleanup();
      answers.push(outputs);
    }
    return answers;
  } finally {
    await system.close();
  }
}

/** The outputs of the project `yaml` for one word. */
export async function outputsOf(yaml: string, ...word: string[]): Promise<string[]> {
  return (await ask(await projectOf(yaml), word))[0];
}
