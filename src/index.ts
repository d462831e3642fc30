// Learning
export { learn, type LearnOptions } from './learning/learn.js';
export { learnDfa, type LearnDfaOptions } from './learning/learn-dfa.js';
export { learnSevpa, type LearnSevpaOptions } from './learning/sevpa/learn-sevpa.js';
export {
  type Learned,
  LearningError,
  type LearnResult,
  type Progress,
  type Stats,
  type Tested,
} from './learning/result.js';
export type { Caveat } from './caveat.js';
export type { Budget } from './oracles/budget.js';
export type { Cost } from './oracles/runner.js';
export type { System } from './oracles/system.js';
export type { TesterSettings } from './equivalence/methods.js';
export { checkSystem, type CheckSystemOptions, type CheckSystemResult } from './checking/check-system.js';
export { type ErrorCode, type Place, StateglassError } from './errors.js';

// Models, their files and their pictures
export type { Dfa, Mealy, Moore, Sevpa } from './automata/index.js';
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
export { type HtmlOptions, toHtml } from './report/html.js';
export { toSvg } from './report/svg.js';

// Projects
export {
  defineProject,
  loadProject,
  type Project,
  type ProjectDefinition,
  type ProjectOptions,
  type Step,
} from './project/index.js';
export { browserApp, type BrowserAppOptions } from './drivers/web/bots/open.js';

// Mappers in any language
export { mapper, type MapperOptions } from './mappers/index.js';

// Actions and drivers of your own
export type { Message } from './expressions/index.js';
export {
  type Action,
  type Attachment,
  type Compiler,
  type Connection,
  defineAction,
  defineDriver,
  type Driver,
  type Endpoint,
  type Outcome,
  type Query,
  type TraceEvent,
} from './symbols/index.js';
export { Mailbox, receive, timingShape } from './drivers/shared/messaging/index.js';
