export { parseDot } from './dot/read.js';
export { toDot } from './dot/write.js';
export { parseJson } from './json/read.js';
export { toJson } from './json/write.js';
export { toMermaid } from './mermaid/write.js';
export { readModel, writeModel } from './model-file.js';
export type { Model } from './model.js';
