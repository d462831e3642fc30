/** Which folders of `src` each may import. Files directly in `src` are open to all; `cli` may import anything. */
const layout = {
  collections: [],
  automata: ['collections'],
  formats: ['automata'],
  oracles: ['automata', 'collections'],
  learning: ['oracles', 'automata', 'collections'],
  testing: ['oracles', 'automata'],
  checking: ['learning', 'testing', 'oracles', 'automata'],
  expressions: [],
  symbols: ['expressions', 'oracles'],
  drivers: ['symbols', 'expressions', 'bots'],
  bots: ['symbols', 'oracles', 'automata'],
  project: ['symbols', 'drivers', 'bots', 'expressions', 'formats', 'oracles'],
  report: ['automata', 'formats', 'testing'],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...Object.entries(layout).map(([folder, allowed]) =>
      forbid(
        `layout-${folder}`,
        { path: `^src/${folder}/` },
        { path: '^src/[^/]+/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
      ),
    ),
    forbid(
      'drivers-apart',
      { path: '^src/drivers/([^/]+)/' },
      { path: '^src/drivers/', pathNot: '^src/drivers/$1/' },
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
