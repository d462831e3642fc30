import { z } from 'zod';
import { dictionary, duration, text } from '../../symbols/schemas.js';

const ready = z
  .strictObject({
    port: text.optional().describe('It accepts connections on this port of 127.0.0.1 or ::1.'),
    url: text.optional().describe('A GET of this URL gives a status below 500.'),
    log: text.optional().describe('It has written this text.'),
    exit: z.int().optional().describe('It has ended with this code: a program that prepares for the next.'),
  })
  .describe('When the program is ready. All that is given must hold.');

const program = z.strictObject({
  run: z
    .union([z.string().trim().min(1), z.array(text).min(1)])
    .describe('The program and its arguments. No shell is involved.'),
  cwd: text.optional().describe("Where it runs. By default, the project's folder."),
  env: dictionary(text).optional(),
  files: dictionary(text).optional().describe('Files to write into ${tmpDir} before each launch, by name.'),
  ready: ready.optional(),
  timeout: duration.optional().describe('How long it may take to be ready. By default, 30s.'),
  restart: z.boolean().optional().describe('Launches it anew for each query.'),
});

export const startSchema = z
  .union([program, z.array(program)])
  .describe('Programs to launch, wait for and stop.');

export type ProgramSpec = z.output<typeof program>;
