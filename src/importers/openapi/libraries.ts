/**
 * What the importer takes from libraries. `npm run build` replaces this module with a bundle of it, because their packages
 * take 10 MB, nearly all of which the importer never loads. They are therefore development dependencies, and no other
 * module may import them.
 */
export { $RefParser } from '@apidevtools/json-schema-ref-parser';
export { upgradeFromTwoToThree } from '@scalar/openapi-upgrader/2.0-to-3.0';
export { sample } from 'openapi-sampler';
