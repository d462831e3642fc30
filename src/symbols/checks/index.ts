export type { CheckContext } from './check.js';
export { compileChecks, type Check } from './compile.js';
export { checksSchema, type Checks } from './schema.js';
export { compileSource, sourceSchema, type Source } from './source.js';
