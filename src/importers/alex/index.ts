/** Writes a project from one of ALEX's exports. */
import { literal } from '../../project/literal.js';
import type { Draft } from '../../project/starter.js';
import { loadWarning } from '../load-check.js';
import type { Written } from './action.js';
import { Endpoints } from './endpoints.js';
import {
  readExport,
  type AlexEnvironment,
  type AlexExport,
  type AlexSetup,
  type AlexSymbol,
  type AlexUse,
} from './export.js';
import { inputOf, plainUse } from './inputs.js';
import { learnOf } from './learner.js';
import { Ledger, NotImported, Scope } from './scope.js';
import { Symbols } from './symbols.js';
import { tidy, toYaml } from '../write.js';

/** `url` goes in place of the addresses in the export. The warnings name all that was not carried over. */
export async function importAlex(file: string, url?: string): Promise<Draft> {
  const source = await readExport(file);
  const [setup] = source.learnerSetups;
  const environments = source.project?.environments ?? [];
  const usual =
    environments.find(({ name }) => name === setup?.environments[0]?.name) ??
    environments.find((one) => one.default) ??
    environments[0];
  const ledger = new Ledger();
  const { notes } = ledger;
  const variablesOf = (environment: AlexEnvironment | undefined): Written =>
    Object.fromEntries(
      environment?.variables.map(({ name, value }) => [ledger.environment.of(name), literal(value)]) ?? [],
    );
  const variables = variablesOf(usual);
  const endpoints = new Endpoints(ledger, usual, url);
  const { symbols, ...around } = symbolsOf(source, setup, ledger, endpoints);
  for (const [original, name] of ledger.environment.given) {
    if (name in variables) continue;
    variables[name] = '';
    notes.add(
      `The export has no value for the environment's variable "${original}". Set ${name} under "variables".`,
    );
  }
  const counters = [...ledger.counters.given.values()];
  if (counters.length > 0)
    notes.add(`An export has no values of counters, so these start at 0: ${counters.join(', ')}.`);

  const project = tidy({
    version: 1,
    endpoints: endpoints.declared(setup?.webDriver),
    variables,
    counters: Object.fromEntries(counters.map((name) => [name, 0])),
    environments: Object.fromEntries(
      environments.map((one) => [
        one.name,
        tidy({ endpoints: endpoints.moved(one), variables: variablesOf(one) }),
      ]),
    ),
    reset: around.reset,
    symbols,
    finally: around.finally,
    learn: setup && tidy(learnOf(setup, notes)),
  });
  noteTheRest(source, notes);
  const mistake = await loadWarning(project);
  if (mistake) notes.add(mistake);
  const text = toYaml(project, { title: 'Imported from ALEX.', notes });
  return { text, warnings: [...notes], isRemote: ledger.hosts.isRemote, isBroken: mistake !== undefined };
}

function symbolsOf(
  source: AlexExport,
  setup: AlexSetup | undefined,
  ledger: Ledger,
  endpoints: Endpoints,
): Record<'symbols' | 'reset' | 'finally', unknown> {
  const symbols = new Symbols(source.symbols, ledger, endpoints);
  const uses = setup?.symbols ?? withoutSetup(source, symbols, ledger.notes);
  symbols.keepForInputs(uses);
  const definitions = new Map(source.symbols.map((symbol) => [symbol, symbols.define(symbol)]));
  const attempt = <T>(role: string, use: AlexUse | null | undefined, make: (use: AlexUse) => T): T[] => {
    try {
      return use ? [make(use)] : [];
    } catch (thrown) {
      if (!(thrown instanceof NotImported)) throw thrown;
      ledger.notes.add(`${role} of the learner set-up is not imported: ${thrown.message}.`);
      return [];
    }
  };
  const call = (use: AlexUse): Written => symbols.call(use, new Scope(ledger, 'shared'));
  const [reset, after] = [
    attempt('The pre symbol', setup?.preSymbol, call),
    attempt('The post symbol', setup?.postSymbol, call),
  ];

  const used = new Set<AlexSymbol>();
  const written = new Map<string, Written>();
  for (const use of uses) {
    for (const [name, input] of attempt('An input', use, (one) =>
      inputOf(one, symbols, definitions, ledger),
    )) {
      if (written.has(name)) ledger.notes.add(`The input "${name}" is given twice, and imported once.`);
      written.set(name, tidy(input));
      used.add(symbols.find(use));
    }
  }
  for (const [symbol, definition] of definitions) {
    if (symbols.called.has(symbol) || !used.has(symbol))
      written.set(symbols.calleeOf(symbol), tidy({ input: false, ...definition }));
  }
  return { symbols: Object.fromEntries(written), reset, finally: after };
}

/** With no set-up, each symbol that needs no values is an input. */
function withoutSetup({ symbols: all }: AlexExport, symbols: Symbols, notes: Set<string>): AlexUse[] {
  notes.add(
    'The export has no learner set-up, so there is no "reset". Add one that puts the system into its first state.',
  );
  return all.flatMap((symbol) => {
    const isOpen = symbol.inputs.some(({ parameterType }) => parameterType !== 'COUNTER');
    if (isOpen) notes.add(`"${symbol.name}" is no input, for its parameters have no values.`);
    return isOpen || symbol.hidden ? [] : [plainUse(symbols.nameOf(symbol))];
  });
}

function noteTheRest(source: AlexExport, notes: Set<string>): void {
  const kinds = {
    'learner set-up': source.learnerSetups.slice(1),
    test: source.tests,
    'test configuration': source.testExecutionConfigs,
    'formula suite': source.formulaSuites,
  };
  for (const [kind, items] of Object.entries(kinds)) {
    for (const { name } of items) notes.add(`The ${kind} "${name ?? ''}" is not imported.`);
  }
}
