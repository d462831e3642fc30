import type { Definition, Matcher } from '../definition.js';

export const matchers: Readonly<Record<string, Definition<Matcher>>> = {};
