export { defineProject, type ProjectDefinition, type Step } from './definition.js';
export { loadProject } from './load.js';
export type { Project, ProjectOptions } from './project.js';
