/** Writes a project from an OpenAPI 3 document: one input for each operation. */
import { literal } from '../../project/literal.js';
import type { Draft } from '../../project/starter.js';
import { Credentials } from '../credentials.js';
import { Hosts } from '../hosts.js';
import { toYaml } from '../write.js';
import { readDocument } from './document.js';
import { accessOf, urlOf } from './endpoint.js';
import { operationsOf } from './operations.js';
import { resourcesOf } from './resources.js';
import { cleanupOf, symbolOf } from './symbols.js';
import { Names } from '../names.js';

/** Past this many inputs, a first run is better made with fewer. */
const MANY_INPUTS = 30;

const COMMENTS: Readonly<Record<string, string>> = {
  variables:
    'The values with which each query starts. An id is one that no item has, until a create replaces it.',
  secrets: 'These are masked in all that is printed or stored.',
  symbols:
    'Each is an input. Its output is Ok, or Failed (status). Add "input: false" to those that you do not need.\n' +
    'Outputs hold no ids, dates or lists, which would make the states endless.',
  finally: 'After each query, this deletes what the query has created, the latest first.',
};

export interface OpenApiOptions {
  /** Patterns that pick operations by tag, path or name. Without any, all are taken. */
  readonly only?: readonly string[] | undefined;
  /** The hosts, beside the document's own, that a `$ref` may be fetched from. */
  readonly allowedHosts?: readonly string[] | undefined;
}

/** `source` is a file or a URL, and `url` goes in place of the document's servers. */
export async function importOpenApi(
  source: string,
  url?: string,
  options: OpenApiOptions = {},
): Promise<Draft> {
  const { root, warnings } = await readDocument(source, options);
  const operations = operationsOf(root);
  const names = new Names();
  const [hosts, credentials] = [new Hosts(warnings), new Credentials(names)];
  const [resources, access] = [resourcesOf(operations, names), accessOf(root, operations, credentials)];
  const address = literal(url === undefined ? hosts.use(urlOf(root)) : hosts.replace(urlOf(root), url));
  const variables = [...resources.values()].flatMap(({ variable, missing, remover, created }) => [
    [variable, missing] as const,
    ...(remover ? [[created, null] as const] : []),
  ]);
  const project = {
    version: 1,
    endpoints: {
      api: Object.keys(access.settings).length > 0 ? { url: address, ...access.settings } : address,
    },
    variables: { ...credentials.variables, ...Object.fromEntries(variables) },
    secrets: credentials.secrets,
    symbols: Object.fromEntries(operations.map((one) => [one.name, symbolOf(one, { resources, access })])),
    finally: cleanupOf({ resources, access }),
  };
  if (operations.length > MANY_INPUTS)
    warnings.add(`There are ${operations.length} inputs. Start with a few: give the others "input: false".`);
  return {
    text: toYaml(project, { keys: COMMENTS }),
    warnings: [...warnings, ...credentials.warnings],
    isRemote: hosts.isRemote,
  };
}
