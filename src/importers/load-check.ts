import { messageOf, StateglassError } from '../errors.js';
import type { ProjectDefinition } from '../project/definition.js';
import { loadProject } from '../project/load.js';

/** The warning for an imported project that does not load. Nothing if it does. */
export async function loadWarning(project: object): Promise<string | undefined> {
  try {
    await loadProject(JSON.parse(JSON.stringify(project)) as ProjectDefinition);
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof StateglassError)) throw thrown;
    return `Mend this before the first run: ${messageOf(thrown)}`;
  }
}
