import { ask, projectOf } from '../../support/projects.js';

type Options = Parameters<typeof projectOf>[1] & { output?: string; errorOutput?: string };

/** A project with one endpoint, and one input `go`: a `request` with `args`, whose status shows if it fails. */
export function requesting(
  endpoint: unknown,
  args: unknown,
  { output = '${status}', errorOutput = '${status}', variables = {}, ...options }: Options = {},
) {
  const steps = [{ request: args, errorOutput }];
  const project = Object.entries({
    endpoints: { api: endpoint },
    symbols: { go: { steps, output } },
    variables,
  });
  return projectOf(project.map(([key, value]) => `${key}: ${JSON.stringify(value)}`).join('\n'), options);
}

/** The output of that input. */
export async function send(...args: Parameters<typeof requesting>): Promise<string> {
  return (await ask(await requesting(...args), ['go']))[0][0];
}
