/** The types of a project written in TypeScript, derived from the schemas that check project files. */
import type { z } from 'zod';
import type { Action } from '../symbols/action.js';
import type { coreActions } from '../symbols/actions/index.js';
import type { NestedStep } from '../symbols/schemas.js';
import type { flagsSchema, StepFunction } from '../symbols/step.js';
import type { drivers } from './drivers.js';
import type { Extensions } from './modules.js';
import type { projectSchema } from './schema.js';

type BuiltInActions =
  typeof coreActions | Awaited<ReturnType<(typeof drivers)[keyof typeof drivers]['load']>>['actions'];

/** `T` with real steps wherever its schema takes some. */
type WithSteps<T, Own> = T extends readonly NestedStep[]
  ? readonly Step<Own>[]
  : T extends Uint8Array | ((...args: never[]) => unknown)
    ? T
    : T extends object
      ? { readonly [Key in keyof T]: WithSteps<T[Key], Own> }
      : T;

type Arguments<A, Own> =
  A extends Action<infer Schema>
    ? WithSteps<z.input<Schema>, Own>
    : A extends (args: infer Args, ...rest: never[]) => unknown
      ? Args
      : never;

type StepOf<Actions, Own> = Actions extends unknown
  ? {
      [Key in keyof Actions]: { readonly [Only in Key]: Arguments<Actions[Key], Own> } & z.input<
        typeof flagsSchema
      >;
    }[keyof Actions]
  : never;

/** One action with its flags, or a function. `Own` are the project's own actions. */
export type Step<Own = never> = StepOf<BuiltInActions | Own, Own> | StepFunction;

/** All that a project file can say, and the project's own code beside it. */
export type ProjectDefinition<Own = Extensions['actions']> = WithSteps<
  Omit<z.input<typeof projectSchema>, 'bots'>,
  Own
> &
  Partial<Omit<Extensions, 'actions'>> & { readonly actions?: Own };

/** Gives `definition` back, with its steps checked by the compiler. Export it from a module, or pass it to `loadProject`. */
export function defineProject(
  definition: ProjectDefinition<Record<never, never>> & { readonly actions?: undefined },
): ProjectDefinition<Record<never, never>>;
export function defineProject<Own extends Extensions['actions']>(
  definition: ProjectDefinition<Own> & { readonly actions: Own },
): ProjectDefinition<Own>;
export function defineProject(definition: object): object {
  return definition;
}
