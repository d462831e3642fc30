/** The Chromium on PATH, driven by playwright-core. */
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { describeWith, findProgram } from './programs.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export const CHROMIUM = NAMES.map(findProgram).find((path) => path !== undefined);

/** A `describe` that needs Chromium: see `describeWith`. */
export function describeWithChromium(title: string, body: () => void): void {
  describeWith(CHROMIUM ?? 'chromium', title, body);
}

/** One browser for the tests of the surrounding `describe`. */
export function useBrowser(): () => Browser {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: CHROMIUM })));
  afterAll(() => browser?.close());
  return () => browser;
}
