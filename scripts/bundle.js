/** A step of the build: replaces one compiled module with a bundle of it, headed by its libraries' licences. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

const MODULE = 'dist/importers/openapi/libraries.js';

function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} cannot be bundled, because it has no licence file.`);
  return `/*! ${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n*/\n`;
}

function notices({ moduleIds }) {
  const folders = moduleIds.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []);
  return [...new Set(folders)].sort().map(noticeOf).join('\n');
}

await build({
  input: MODULE,
  platform: 'node',
  // Only the reference parser's own HTTP resolver loads it, and the importer turns that off.
  external: ['undici'],
  output: { file: MODULE, format: 'esm', codeSplitting: false, postBanner: notices },
});
