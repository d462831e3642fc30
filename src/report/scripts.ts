/**
 * Puts the page's code in the page, with no bundler: each compiled module becomes a data URL in an import map. d3 and
 * Graphviz come along, so that the graph can be laid out anew with no network.
 */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { tag } from './markup.js';

/** The same folder whether this file runs from `dist` or from `src`. */
const COMPILED = new URL('../../dist/', import.meta.url);
const GRAPHVIZ = '@hpcc-js/wasm-graphviz';
const RELATIVE_IMPORT = /^((?:import|export|\}) .*?from )'(\.[^']+)';$/gm;

export async function pageScripts(): Promise<string> {
  const locate = (name: string): URL => pathToFileURL(createRequire(import.meta.url).resolve(name));
  const nameOf = (url: URL): string => `stateglass/${url.href.slice(COMPILED.href.length)}`;
  const entry = new URL('report/page/main.js', COMPILED);

  const imports = { [GRAPHVIZ]: dataUrl(await readFile(locate(GRAPHVIZ), 'utf8')) } as Record<string, string>;
  const modules = new Map([[nameOf(entry), entry]]);
  for (const [name, url] of modules) {
    const source = (await readFile(url, 'utf8')).replace(
      RELATIVE_IMPORT,
      (_, start: string, path: string) => {
        const imported = new URL(path, url);
        modules.set(nameOf(imported), imported);
        return `${start}'${nameOf(imported)}';`;
      },
    );
    imports[name] = dataUrl(source);
  }
  return [
    tag('script', { src: dataUrl(await readFile(new URL('d3.min.js', locate('d3')), 'utf8')) }),
    tag('script', { type: 'importmap' }, JSON.stringify({ imports })),
    tag('script', { type: 'module', src: imports[nameOf(entry)] }),
  ].join('\n');
}

function dataUrl(source: string): string {
  const code = source.replace(/^\/\/# sourceMappingURL=.*$/m, '');
  return `data:text/javascript;charset=utf-8;base64,${Buffer.from(code).toString('base64')}`;
}
