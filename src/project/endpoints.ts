/** Gives each endpoint its driver, and evaluates its URL and settings for a worker. */
import { percentDecoded } from '../escapes.js';
import { ExpressionError, toText, type Evaluate, type Path } from '../expressions/index.js';
import type { Context } from '../symbols/context.js';
import type { Driver, Endpoint } from '../symbols/driver.js';
import { evaluateAt } from '../symbols/program.js';
import type { Query } from '../symbols/query.js';
import type { DeclaredEndpoint } from '../symbols/registry.js';
import { isMapping } from '../symbols/schemas.js';
import { AT_KEY, unknownName, validate } from '../symbols/validate.js';
import { drivers } from './drivers.js';
import type { WrittenEndpoint } from './environment.js';
import { endpointShape } from './schema.js';

export interface ProjectEndpoint extends DeclaredEndpoint {
  readonly at: Path;
  /** The endpoint as the worker of `scope` has it. */
  evaluate(scope: Query): Endpoint<Record<string, unknown>>;
}

export interface EndpointSite {
  readonly context: Context;
  readonly scratch: Query;
  readonly ownDrivers: Readonly<Record<string, Driver>>;
  /** Settings that the caller lays over those of the file, by the name of the driver. */
  readonly overrides: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
}

export async function compileEndpoint(
  name: string,
  written: WrittenEndpoint,
  site: EndpointSite,
): Promise<ProjectEndpoint> {
  const { language } = site.context;
  const { at, value: given } = written.settings;
  const address = language.template(written.url.value, written.url.at);
  const urlIn = (scope: Query): URL => {
    const text = evaluateAt(written.url.at, () => address.text(scope));
    if (URL.canParse(text) && !/^[\w.-]+:\d+(\/|$)/.test(text)) return new URL(text);
    throw new ExpressionError('This is no URL. Write one like http://127.0.0.1:3000.', written.url.at);
  };
  await language.prepare();
  const [driverName, driver] = await findDriver(written, urlIn(site.scratch), site.ownDrivers);

  const keys = [...Object.keys(endpointShape), ...Object.keys(driver.settings.shape)];
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new ExpressionError(unknownName('key', unknown, keys), [...at, unknown], AT_KEY);
  const isDeferred = (key: string): boolean => driver.deferred?.includes(key) === true;
  const compile = (key: string, value: unknown): [string, Evaluate] => [
    key,
    language.value(value, [...at, key]),
  ];
  const values = Object.entries(given).map(([key, value]) =>
    isDeferred(key) ? ([key, () => value] as const) : compile(key, value),
  );
  const settingsIn = (scope: Query): Record<string, unknown> => {
    const evaluated = evaluateAt(at, () =>
      Object.fromEntries(values.map(([key, value]) => [key, value(scope)])),
    );
    return validate(driver.settings, { ...evaluated, ...site.overrides[driverName] }, at);
  };
  await language.prepare();
  const unevaluated = Object.entries(settingsIn(site.scratch)).filter(([key]) => isDeferred(key));
  const deferred = new Map(unevaluated.map(([key, value]) => compile(key, value)));
  const secretsIn = (settings: unknown): unknown[] =>
    (driver.secrets ?? []).map((path) =>
      path.split('.').reduce((value, key) => (isMapping(value) ? value[key] : undefined), settings),
    );
  for (const secret of secretsIn(Object.fromEntries(unevaluated)))
    site.context.credentials.push(language.value(secret, at));

  const evaluate = (scope: Query): Endpoint<Record<string, unknown>> => {
    const { worker, directory, secrets } = scope.runtime;
    const [url, settings] = [urlIn(scope), settingsIn(scope)];
    secrets.add([
      url.password,
      percentDecoded(url.password),
      secretsIn(settings).filter((value) => !toText(value).includes('${')),
    ]);
    const resolve = (key: string, query: Query): unknown => {
      if (!deferred.has(key)) return settings[key];
      const value = deferred.get(key)!(query);
      if (driver.secrets) query.markSecret(secretsIn({ [key]: value }));
      return value;
    };
    return { name, url, settings, worker, directory, resolve, markSecret: (value) => secrets.capture(value) };
  };
  return { name, driver, at, evaluate, settings: evaluate(site.scratch).settings };
}

async function findDriver(
  written: WrittenEndpoint,
  url: URL,
  own: Readonly<Record<string, Driver>>,
): Promise<[string, Driver]> {
  const all: [string, { schemes: readonly string[]; load: () => unknown }][] = [
    ...Object.entries(own).map(([name, driver]): (typeof all)[0] => [
      name,
      { schemes: [name], load: () => driver },
    ]),
    ...Object.entries(drivers),
  ];
  const scheme = url.protocol.slice(0, -1);
  const found = all.find(([name, { schemes }]) =>
    written.driver === undefined ? schemes.includes(scheme) : name === written.driver,
  );
  if (found) return [found[0], (await found[1].load()) as Driver];
  if (written.driver !== undefined) {
    throw new ExpressionError(
      unknownName(
        'driver',
        written.driver,
        all.map(([name]) => name),
      ),
      [...written.settings.at, 'driver'],
    );
  }
  throw new ExpressionError(
    unknownName(
      'scheme',
      scheme,
      all.flatMap(([, { schemes }]) => schemes),
    ),
    written.url.at,
  );
}
