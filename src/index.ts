export { type ErrorCode, type Place, StateglassError } from './errors.js';
export {
  type Model,
  parseDot,
  parseJson,
  readModel,
  toDot,
  toJson,
  toMermaid,
  writeModel,
} from './formats/index.js';
export { learn, type LearnOptions } from './learning/learn.js';
export { learnDfa, type LearnDfaOptions } from './learning/learn-dfa.js';
export { LearningError, type LearnResult, type Progress, type Stats } from './learning/result.js';
export type { Budget } from './oracles/budget.js';
export type { System } from './oracles/system.js';
export { learnSevpa, type LearnSevpaOptions } from './learning/sevpa/learn-sevpa.js';
export type { TesterSettings } from './oracles/testers/built-in.js';
export { loadProject } from './project/index.js';
export {
  defineProject,
  type Project,
  type ProjectDefinition,
  type ProjectOptions,
  type Step,
} from './project/index.js';
export {
  type Action,
  type Attachment,
  type Compiler,
  type Connection,
  defineAction,
  defineDriver,
  type Driver,
  type Endpoint,
  type Query,
  type TraceEvent,
} from './symbols/index.js';
export { checkSystem, type CheckSystemOptions, type CheckSystemResult } from './checking/check-system.js';
export { type HtmlOptions, toHtml } from './report/html.js';
export { toSvg } from './report/svg.js';
export { Mailbox, receive, timingShape } from './symbols/messaging/index.js';
export { browserApp, type BrowserAppOptions } from './drivers/web/bots/open.js';
