import { z } from 'zod';
import { dictionary, duration, text } from '../../symbols/index.js';
import { lookupSchema } from './lookup/schema.js';

const pixels = z.int().min(1).max(10_000);

export const viewport = z.strictObject({ width: pixels, height: pixels });

const settle = z.strictObject({
  timers: duration.default(500).describe('The longest timer, chain of timers or animation that counts.'),
  quiet: duration.default(0).describe('How long the document must stay unchanged.'),
  ignore: z.array(z.string().min(1)).default([]).describe('Parts of URLs that are not waited for.'),
});

const page = z.strictObject({
  path: z.string(),
  shows: lookupSchema.optional().describe('An element by which the page is known.'),
});

export const settings = z.strictObject({
  browser: z.string().min(1).optional().describe('The Chromium to run: a path, or a name on PATH.'),
  headed: z.boolean().default(false).describe("Shows the browser's window."),
  viewport: viewport.default({ width: 1280, height: 720 }),
  locale: z.string().default('en-US'),
  timeout: duration.default(30_000).describe('How long a page may take to answer, or to settle.'),
  settle: settle.prefault({}).describe('What to wait for after each action.'),
  auth: z.strictObject({ user: text, password: text }).optional().describe('HTTP authentication.'),
  insecure: z.boolean().default(false).describe('Accepts any certificate.'),
  testId: z
    .string()
    .regex(/^[\w-]+$/, 'Write the name of an attribute.')
    .default('data-testid')
    .describe('The attribute that a look-up by `testId` reads.'),
  elements: dictionary(lookupSchema).default({}).describe('Look-ups by name, for use as $name.'),
  pages: dictionary(page).default({}).describe('Pages by name, for use as $name.'),
});

export type Settings = z.output<typeof settings>;
