/** Writes a project from an API document: one input for each operation. */
import { literal } from '../../project/literal.js';
import type { Draft } from '../../project/starter.js';
import { Credentials } from '../credentials.js';
import { Hosts } from '../hosts.js';
import { Names } from '../names.js';
import { toYaml } from '../write.js';
import { brief } from '../brief.js';
import { Access, type Keys } from './access.js';
import { cleanupOf } from './cleanup.js';
import { readDocument } from './document.js';
import { Addresses } from './endpoint.js';
import { callsOut, choiceAdvice, MANY_INPUTS } from './groups.js';
import { operationsOf, type Operation } from './operations.js';
import { Plan } from './plan.js';
import { Resources } from './resources.js';
import { select } from './select.js';
import { symbolOf } from './symbols.js';
import { Variables } from './variables.js';
import type { Wiring } from './wiring.js';

const COMMENTS: Readonly<Record<string, string>> = {
  variables:
    'The values with which each query starts. An id is one that no item has, until a create replaces it.',
  secrets: 'These are masked in all that is printed or stored.',
  reset: 'Each query has names of its own, so it meets nothing that you or another query have made.',
  symbols:
    'Each is an input. Its output is Ok, or Failed (status). Add "input: false" to those that you do not need.\n' +
    'Outputs hold no ids, dates or lists, which would make the states endless. "output: auto" shows more of a body.',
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
  const all = operationsOf(root);
  const names = new Names();
  const [hosts, credentials] = [new Hosts(warnings), new Credentials(names)];
  const addresses = new Addresses(root, hosts, url);
  const picked = select(all, options.only ?? [], new URL(addresses.written).pathname.replace(/\/$/, ''));
  const resources = new Resources(all);
  const access = new Access(root, all, { names, credentials, tokenUrl: (one) => addresses.tokenUrl(one) });
  const planOf = (some: readonly Operation[]): Plan => new Plan(all, some, resources, access);
  const plan = planOf(picked);
  const variables = new Variables(names, plan, resources, all);
  const shared = sharedAccess(plan.operations, access, addresses);
  const wiring: Wiring = {
    resources,
    plan,
    variables,
    access,
    addresses,
    isAccessShared: shared !== undefined,
  };

  const symbols = Object.fromEntries(plan.operations.map((one) => [one.name, symbolOf(one, wiring)]));
  const cleanup = cleanupOf(wiring, warnings);
  const address = literal(addresses.endpoint);
  const project = {
    version: 1,
    endpoints: { api: shared ? { url: address, ...shared } : address },
    variables: { ...credentials.variables, ...access.variables, ...variables.initial },
    secrets: [...credentials.secrets, ...Object.keys(access.variables), ...variables.secrets],
    ...variables.keys,
    symbols,
    finally: cleanup,
  };
  const calling = plan.operations.filter(callsOut).map(({ name }) => name);
  if (calling.length > 0)
    warnings.add(
      `These may make the server call another host: ${brief(calling)}. Leave them out unless you mean that.`,
    );
  const sizeOf = (some: readonly Operation[]): number => planOf(some).operations.length;
  const inputs = plan.operations.length;
  return {
    text: toYaml(project, { keys: COMMENTS }),
    warnings: [...warnings, ...credentials.warnings],
    advice: [
      ...adviceOf(picked, wiring),
      ...(inputs > MANY_INPUTS
        ? choiceAdvice(picked, inputs, sizeOf, (one) => resources.changesExisting(one))
        : []),
    ],
    isRemote: hosts.isRemote,
  };
}

/** The credentials as settings of the endpoint, if all requests have the same and an endpoint can hold them. */
function sharedAccess(
  operations: readonly Operation[],
  access: Access,
  addresses: Addresses,
): Keys | undefined {
  const all = operations.map((one) => access.keysOf(one));
  const [first = {}] = all;
  const isShared =
    new Set(all.map((keys) => JSON.stringify(keys))).size === 1 &&
    operations.every((one) => addresses.baseOf(one) === '');
  return isShared && (first.auth ?? first.headers) && !first.query && !first.cookies ? first : undefined;
}

function adviceOf(picked: readonly Operation[], { resources, plan, variables, access }: Wiring): string[] {
  const namesOf = (operations: readonly Operation[]): string => brief(operations.map(({ name }) => name));
  const added = plan.operations.filter((one) => !picked.includes(one));
  const unguarded = plan.operations.filter(
    (one) =>
      (resources.changesExisting(one) ||
        (/PUT|PATCH|DELETE/.test(one.method) && plan.idsIn(one).length === 0)) &&
      !(access.login?.registration && access.needs(one).length > 0),
  );
  return [
    added.length > 0 && `The chosen operations also need these, which are inputs too: ${namesOf(added)}.`,
    variables.unknown.length > 0 &&
      `Nothing creates what these variables name, so give them values of your test system: ${brief(variables.unknown)}.`,
    unguarded.length > 0 &&
      `These may change what is on the server already, and nothing undoes that: ${namesOf(unguarded)}.`,
  ].filter((line) => line !== false);
}
