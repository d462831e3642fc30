import type { Access } from './access.js';
import type { Addresses } from './endpoint.js';
import type { Plan } from './plan.js';
import type { Resources } from './resources.js';
import type { Variables } from './variables.js';

/** What the requests of one project share. */
export interface Wiring {
  readonly resources: Resources;
  readonly plan: Plan;
  readonly variables: Variables;
  readonly access: Access;
  readonly addresses: Addresses;
  /** Whether the endpoint has the credentials, which it does if all requests need the same. */
  readonly isAccessShared: boolean;
}
