/** The steps of each operation, and those that delete what a query has created. */
import { literal } from '../../project/literal.js';
import { rememberStep, removeAllStep } from '../isolation.js';
import type { Access } from './endpoint.js';
import { successOf, type Operation } from './operations.js';
import { requestOf, resourcesIn } from './request.js';
import { shapeOf, type Resource } from './resources.js';
import { inBody } from '../names.js';

/** Each field in an output can multiply the states. */
const SHOWN_FIELDS = 2;

interface Setting {
  readonly resources: ReadonlyMap<string, Resource>;
  readonly access: Access;
}

export function symbolOf(operation: Operation, setting: Setting): object {
  const { resources } = setting;
  const shape = shapeOf(operation.path);
  const steps: object[] = [
    requestStep(operation, setting),
    { expect: { status: '2xx' }, errorOutput: '${status}' },
  ];
  const made = resources.get(`${shape}/{}`);
  if (made?.creator === operation) {
    const { variable, source, remover, created } = made;
    steps.push({ capture: { [variable]: source }, errorOutput: 'no id' });
    const ids = remover && resourcesIn(remover, resources).map((one) => one.variable);
    if (ids) steps.push(rememberStep(created, ids));
  }
  const description = operation.item.get('summary').text?.trim();
  const successOutput = operation.method === 'GET' && resources.has(shape) ? finiteFields(operation) : '';
  return { ...(description && { description }), steps, ...(successOutput && { successOutput }) };
}

/** Inner resources go first, while what holds them is still there. */
export function cleanupOf(setting: Setting): object[] {
  const resources = [...setting.resources.values()].sort((a, b) => b.shape.length - a.shape.length);
  return resources.flatMap(({ remover, created, creator }) => {
    if (!remover) {
      creator.item.warn(
        `Nothing deletes what ${creator.name} creates. If it disturbs later queries, add a "reset".`,
      );
      return [];
    }
    return [removeAllStep(created, [requestStep(remover, setting, `${created}.`)])];
  });
}

function requestStep(operation: Operation, { resources, access }: Setting, prefix?: string): object {
  const request = requestOf(operation, resources, prefix);
  const extras = Object.entries(access.everywhere);
  if (extras.length === 0) return { request };
  const { method } = operation;
  const long = typeof request === 'string' ? { method, path: request.slice(method.length + 1) } : request;
  for (const [key, values] of extras) long[key] = { ...(long[key] as object), ...values };
  return { request: long };
}

/** Only booleans and enumerations are shown. An id or a date in an output would make the states endless. */
function finiteFields(operation: Operation): string {
  const { schema } = successOf(operation);
  return schema.propertyNames
    .filter((name) => (schema.property(name)!.choices?.length ?? 0) > 1)
    .slice(0, SHOWN_FIELDS)
    .map((name) => `${literal(name)}=${inBody([name])}`)
    .join(', ');
}
