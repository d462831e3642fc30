/**
 * Which folders of `src` each may import; docs/architecture.md has the same table. Files directly in `src` are open to
 * all, and `cli` may import anything.
 */
export const layout = {
  collections: [],
  automata: ['collections'],
  formats: ['automata'],
  oracles: ['automata'],
  equivalence: ['oracles', 'automata'],
  learning: ['equivalence', 'oracles', 'formats', 'automata', 'collections'],
  testing: ['equivalence', 'oracles', 'formats', 'automata'],
  checking: ['learning', 'equivalence', 'oracles', 'formats', 'automata'],
  report: ['testing', 'formats', 'automata'],
  systems: ['learning', 'oracles', 'automata'],
  distributed: ['systems', 'oracles', 'automata'],
  expressions: [],
  symbols: ['expressions', 'oracles'],
  bots: ['symbols', 'equivalence', 'oracles', 'automata'],
  drivers: ['symbols', 'expressions', 'bots'],
  mappers: ['drivers', 'symbols', 'expressions', 'oracles'],
  project: [
    'symbols',
    'drivers',
    'mappers',
    'bots',
    'expressions',
    'systems',
    'equivalence',
    'oracles',
    'formats',
  ],
  importers: ['project', 'symbols', 'expressions', 'formats'],
  explore: ['project', 'drivers', 'bots', 'symbols', 'report'],
};

const folders = (names) => `^src/(${names.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

/** The entry point `stateglass/testing` also offers `checkModel`. */
const TESTING_ENTRY = '^src/testing/index\\.ts$';

export default {
  forbidden: [
    ...Object.entries(layout).map(([folder, allowed]) =>
      forbid(
        `layout-${folder}`,
        { path: folders([folder]), pathNot: TESTING_ENTRY },
        { path: '^src/[^/]+/', pathNot: folders([folder, ...allowed]) },
      ),
    ),
    forbid(
      'layout-testing-entry',
      { path: TESTING_ENTRY },
      { path: '^src/[^/]+/', pathNot: folders(['testing', 'checking']) },
    ),
    forbid('layout-top-level', { path: '^src/(?!index\\.ts$)[^/]+$' }, { path: '^src/[^/]+/' }),
    forbid(
      'layout-unlisted-folder',
      { path: '^src/' },
      { path: '^src/[^/]+/', pathNot: folders([...Object.keys(layout), 'cli']) },
    ),
    forbid('library-without-cli', { path: '^src/index\\.ts$' }, { path: folders(['cli']) }),
    forbid(
      'drivers-apart',
      { path: '^src/drivers/([^/]+)/' },
      { path: '^src/drivers/', pathNot: '^src/drivers/($1|shared)/' },
    ),
    forbid(
      'symbols-know-no-protocol',
      { path: folders(['symbols']) },
      {
        path: '^(node:)?(net|tls|dgram|dns|https?|http2|child_process)$|^node_modules/(@types/)?(ws|undici)/',
      },
    ),
    forbid(
      'runs-in-a-browser',
      { path: '^src/(automata/|collections/|[^/]+$)' },
      { dependencyTypes: ['core'] },
    ),
    forbid('no-cycles', {}, { circular: true }),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
