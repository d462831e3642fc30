/** The steps of each operation. */
import { literal } from '../../project/literal.js';
import { inBody } from '../names.js';
import { closingSteps, forgetSteps, rememberSteps, upsertSteps } from './cleanup.js';
import { finiteFieldsOf, hasStatus, successOf, type Operation } from './operations.js';
import { requestOf } from './request.js';
import type { Resource } from './resources.js';
import type { Wiring } from './wiring.js';

export function symbolOf(operation: Operation, wiring: Wiring): object {
  const { resources, access } = wiring;
  const [made, target] = [resources.createdBy(operation), resources.targetOf(operation)];
  const removed = target && resources.removerOf(target) === operation ? target : undefined;
  const steps = [
    { request: requestOf(operation, wiring) },
    { expect: { status: '2xx' }, errorOutput: '${status}' },
    ...access.stepsAfter(operation),
    ...(made ? creationSteps(operation, made, wiring) : []),
    ...(target && !made && operation.method === 'PUT' ? upsertSteps(target, wiring) : []),
    ...(removed ? forgetSteps(removed, wiring) : []),
    ...closingSteps(operation, wiring),
    ...waitSteps(operation, made ?? removed, wiring),
  ];
  const description = operation.item.get('summary').text?.trim();
  const shown = operation.method === 'GET' && target ? finiteFieldsOf(operation) : [];
  const successOutput = shown.map((keys) => `${literal(keys.at(-1)!)}=${inBody(keys)}`).join(', ');
  return { ...(description && { description }), steps, ...(successOutput && { successOutput }) };
}

function creationSteps(creator: Operation, made: Resource, wiring: Wiring): object[] {
  const { variables, plan } = wiring;
  const captures = variables.idsOf(made).flatMap(({ name, start, sources }) => {
    const { template: value, isDoubtful } = sources.get(creator) ?? {};
    return value === undefined ? [] : [[name, { value, ...(isDoubtful && { default: start }) }] as const];
  });
  // The ids from within an earlier item must not be tried on this one. A PUT may have left the item as it was.
  const stale = plan.created
    .filter(
      (one) => creator.method !== 'PUT' && plan.parentsOf(one).has(made) && plan.creatorsOf(one).length === 1,
    )
    .flatMap((one) => variables.idsOf(one))
    .filter(({ isChosen }) => !isChosen)
    .map(({ name, start }) => [name, start] as const);
  const steps = [
    ...(captures.length > 0 ? [{ capture: Object.fromEntries(captures), errorOutput: 'no id' }] : []),
    ...rememberSteps(made, wiring),
    ...(stale.length > 0 ? [{ set: Object.fromEntries(stale) }] : []),
  ];
  // Beside a 201, a 200 gives an item that was there already. Springfox lists an empty 201 for every POST.
  const mayFind = hasStatus(creator, 200) && creator.item.get('responses').tryGet(201)?.raw('content').exists;
  return mayFind && captures.length > 0 ? [{ if: { condition: '${status} != 200', then: steps } }] : steps;
}

/** A server that only queues a creation or a deletion is waited for. Else the next answer would depend on timing. */
function waitSteps(operation: Operation, resource: Resource | undefined, wiring: Wiring): object[] {
  const reader = resource && wiring.resources.readerOf(resource);
  const isQueued =
    hasStatus(operation, 202) ||
    successOf(operation).schema.propertyNames.some((name) => /^(task|job)_?u?id$/i.test(name));
  if (!reader || !isQueued) return [];
  const status = operation.method === 'DELETE' ? '4xx' : '2xx';
  const until = [{ request: requestOf(reader, wiring) }, { expect: { status } }];
  return [
    {
      if: {
        condition: '${status} == 202',
        then: [{ wait: { until, every: '10ms', timeout: '2s' }, ignoreFailure: true }],
      },
    },
  ];
}
