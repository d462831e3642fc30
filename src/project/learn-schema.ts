/** The key `learn` of a project file. */
import { z } from 'zod';
import { MAX_COUNTER_LIMIT } from '../equivalence/generator.js';
import { type MethodChoice, METHOD_NAMES, chooseMethod } from '../equivalence/methods.js';
import { messageOf } from '../errors.js';

/** The layout keeps the learners out of reach here, so a test holds this list to theirs. */
export const ALGORITHM_NAMES = ['adaptive', 'lstar', 'ttt'] as const;

const count = z.number().min(0);
const testerName = z.enum(METHOD_NAMES);

const tester = z
  .union([z.string().pipe(testerName).meta({ enum: METHOD_NAMES }), z.looseObject({ name: testerName })])
  .superRefine((choice, context) => {
    try {
      chooseMethod(choice);
    } catch (thrown) {
      context.addIssue(messageOf(thrown));
    }
  }) as z.ZodType<MethodChoice, MethodChoice>;

const anyTester = z.union([tester, z.strictObject({ bot: z.string().describe('One of the bots.') })]);

export const learnSchema = z
  .strictObject({
    algorithm: z.enum(ALGORITHM_NAMES),
    tester: z.union([anyTester, z.array(anyTester).min(1)]),
    seed: z.int(),
    patience: z.union([count, z.literal(['Infinity', Infinity]).transform(() => Infinity)]),
    examples: z
      .array(z.array(z.string()).min(1))
      .describe('Words that are known to matter, as lists of symbols.'),
    counterLimit: z
      .int()
      .min(1)
      .max(MAX_COUNTER_LIMIT)
      .describe('Up to how many repeats of a symbol a limit is found.'),
    budget: z.strictObject({ inputs: count, resets: count, seconds: count, states: count.min(1) }).partial(),
    parallel: z.int().min(1),
    journal: z.string().min(1).describe('A file that keeps every answer, from the folder of the project.'),
    repeats: z.int().min(1).max(100),
    retries: z.int().min(0),
  })
  .partial();
