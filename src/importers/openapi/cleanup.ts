/**
 * Deletes what a query has created. An item whose whole path the query chose is deleted in any case, even if its
 * creation was cut short. The others are listed as they are created.
 */
import { rememberStep, removeAllStep } from '../isolation.js';
import { brief } from '../brief.js';
import type { Operation } from './operations.js';
import { requestOf } from './request.js';
import type { Resource } from './resources.js';
import type { Wiring } from './wiring.js';

/** What servers answer if they have deleted an item, or have no such item. */
const GONE = ['2xx', 400, 404, 410, 422];

/** The variables that deleting an item needs, if the items of `resource` are listed. */
function listedIdsOf(
  resource: Resource,
  { resources, plan, variables, access }: Wiring,
): string[] | undefined {
  const remover = resources.removerOf(resource);
  if (!remover) return undefined;
  const ids = plan.idsIn(remover).map((id) => variables.idOf(id));
  const isKnown = ids.every(({ isChosen }) => isChosen) && access.needs(remover).length === 0;
  return isKnown ? undefined : [...new Set(ids.map(({ name }) => name))];
}

export function rememberSteps(resource: Resource, wiring: Wiring): object[] {
  const ids = listedIdsOf(resource, wiring);
  return ids ? [rememberStep(wiring.variables.listOf(resource), ids)] : [];
}

/** The id of a deleted item may be given to someone else's, so it leaves the list. */
export function forgetSteps(resource: Resource, wiring: Wiring): object[] {
  const ids = listedIdsOf(resource, wiring);
  if (!ids) return [];
  const list = wiring.variables.listOf(resource);
  const condition = ids.map((name) => `\${${list}?.${name}} == \${${name}}`).join(' && ');
  return [{ if: { condition, then: [{ set: { [list]: `\${${list}.earlier}` } }] } }];
}

/** A PUT that succeeds on an item which is not listed has created it, whatever the document says. */
export function upsertSteps(resource: Resource, wiring: Wiring): object[] {
  const ids = listedIdsOf(resource, wiring);
  if (!ids) return [];
  const list = wiring.variables.listOf(resource);
  const condition = ids.map((name) => `\${${list}?.${name}} != \${${name}}`).join(' || ');
  return [{ if: { condition, then: [rememberStep(list, ids)] } }];
}

/** The input that deletes the account which the query has registered. */
function closingOf({ plan, access }: Wiring): Operation | undefined {
  const { registration, closing } = access.login ?? {};
  const isInput = registration && closing && plan.operations.includes(closing);
  return isInput && access.needs(closing).length > 0 ? closing : undefined;
}

/** Once an account is deleted, its items are gone or out of reach. */
export function closingSteps(operation: Operation, wiring: Wiring): object[] {
  if (operation !== closingOf(wiring)) return [];
  const { resources, plan, variables, access } = wiring;
  const lists = plan.created
    .filter((one) => listedIdsOf(one, wiring) && access.needs(resources.removerOf(one)!).length > 0)
    .map((one) => [variables.listOf(one), null] as const);
  return lists.length > 0 ? [{ set: Object.fromEntries(lists) }] : [];
}

/** The steps for `finally`. */
export function cleanupOf(wiring: Wiring, warnings: Set<string>): object[] {
  const { resources, plan, variables, access } = wiring;
  const goesWithParent = (resource: Resource): boolean =>
    [...plan.parentsOf(resource)].some((parent) => resources.removerOf(parent));
  const steps = plan.created.flatMap((resource) => {
    const remover = resources.removerOf(resource);
    if (!remover) return [];
    const list = listedIdsOf(resource, wiring) && variables.listOf(resource);
    const removal: object[] = [{ request: requestOf(remover, wiring, list && `${list}.`) }];
    // There is no telling what a server says of an item whose parent is gone.
    if (!goesWithParent(resource)) removal.push({ expect: { status: GONE } });
    return list ? removeAllStep(list, removal) : removal.length > 1 ? { sequence: removal } : removal;
  });

  const { registration, signIn, signOut, tokens } = access.login ?? {};
  const lasting = plan.created
    .filter((one) => !resources.removerOf(one) && !goesWithParent(one))
    .flatMap((one) => plan.creatorsOf(one));
  const closing = closingOf(wiring);
  // It fails in a query that has no account.
  if (closing) steps.push({ call: closing.name, ignoreFailure: true });
  else if (registration && plan.operations.includes(registration) && !resources.createdBy(registration))
    lasting.push(registration);
  if (lasting.length > 0)
    warnings.add(
      `Nothing deletes what is created by ${brief(lasting.map(({ name }) => name))}, so each query leaves its own ` +
        'behind. If that disturbs later queries, add a "reset".',
    );

  // A query may have logged out, or have made an account and never logged in.
  const mayLackToken =
    closing ??
    ((signOut && plan.operations.includes(signOut)) ||
      (registration && resources.createdBy(registration) && !tokens?.has(registration)));
  const logsIn = steps.length > 0 && mayLackToken && signIn && plan.operations.includes(signIn);
  return logsIn ? [{ call: signIn.name, ignoreFailure: true }, ...steps] : steps;
}
