/** The mouse. Its events are real ones, at the point where a user would hit the element. */
import { z } from 'zod';
import { defineAction, type Action, type Query } from '../../../symbols/index.js';
import type { Point } from '../in-page/inspect.js';
import { compileLookup } from '../lookup/compile.js';
import { aim, present, usable } from '../lookup/reach.js';
import { lookupSchema, onElement } from '../lookup/schema.js';
import type { WebSession } from '../session.js';

const shifted = (from: Point, by: Point): Point => ({ x: from.x + by.x, y: from.y + by.y });

const point = z.strictObject({ x: z.number(), y: z.number() });
const offset = point
  .optional()
  .describe("Pixels from the element's top left corner. By default, its middle.");
const button = z.enum(['left', 'middle', 'right']).optional();
const clickSchema = onElement({
  offset,
  button,
  holding: z
    .array(z.enum(['Alt', 'Control', 'Meta', 'Shift']))
    .optional()
    .describe('Keys to hold down.'),
});

function clicking(clickCount: number, description: string): Action<typeof clickSchema, WebSession> {
  return {
    schema: clickSchema.describe(description),
    compile(args, compiler) {
      const finder = compileLookup(args, compiler);
      const { button, holding = [] } = args;
      return (query, session) =>
        session.act(query, async (tab) => {
          const { keyboard } = tab.page;
          const target = await aim(finder, tab, query, args.offset, usable);
          for (const key of holding) await keyboard.down(key);
          await tab.click(target, { button, clickCount });
          for (const key of holding) await keyboard.up(key);
        });
    },
  };
}

export const click = clicking(1, 'Clicks an element.');
export const doubleClick = clicking(2, 'Clicks an element twice.');

export const hover = defineAction({
  schema: onElement({ offset }).describe('Moves the pointer over an element.'),
  compile(args, compiler) {
    const finder = compileLookup(args, compiler);
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => void (await aim(finder, tab, query, args.offset)));
  },
});

export const mouse = defineAction({
  schema: z
    .strictObject({
      x: z.number(),
      y: z.number(),
      relative: z.boolean().optional().describe('Counts from where the pointer is.'),
      then: z.enum(['click', 'down', 'up']).optional().describe('What the button does there.'),
      button,
    })
    .describe('Moves the pointer to a point of the window.'),
  compile:
    ({ x, y, relative, then, button }) =>
    (query: Query, session: WebSession) =>
      session.act(query, async (tab, profile) => {
        const { page, pointer } = tab;
        profile.spoiled ||= then === 'down';
        await tab.moveTo(relative ? shifted(pointer, { x, y }) : { x, y });
        if (then === 'click' || then === 'down') await page.mouse.down({ button });
        if (then === 'click' || then === 'up') await page.mouse.up({ button });
      }),
});

export const drag = defineAction({
  schema: z
    .strictObject({ from: lookupSchema, to: lookupSchema.optional(), by: point.optional() })
    .describe('Drags one element onto another, or by some pixels.'),
  compile(args, compiler) {
    if (!args.to === !args.by) throw compiler.mistake('Give either "to" or "by".');
    const from = compileLookup(args.from, compiler);
    const to = args.to && compileLookup(args.to, compiler);
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const { mouse } = tab.page;
        if (to) await present(to, tab, query);
        const start = await aim(from, tab, query);
        await mouse.down();
        try {
          await tab.moveTo(shifted(start, { x: 5, y: 5 })); // a drag begins with a short move
          const end = to ? await aim(to, tab, query) : shifted(start, args.by!);
          await tab.moveTo(end, 2); // one move enters the target, and the next is over it
        } finally {
          await mouse.up();
        }
      });
  },
});

export const scroll = defineAction({
  schema: onElement({}).describe('Scrolls an element into view.'),
  compile(args, compiler) {
    const finder = compileLookup(args, compiler);
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const { locator } = await present(finder, tab, query);
        await locator.evaluate((element) => element.scrollIntoView({ block: 'center', behavior: 'instant' }));
      });
  },
});
