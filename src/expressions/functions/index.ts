import type { Definition } from '../definition.js';

export const functions: Readonly<Record<string, Definition>> = {};
