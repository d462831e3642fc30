/** The mouse. Its events are real ones, at the point where a user would hit the element. */
import { z } from 'zod';
import { defineAction, type Action, type Query } from '../../../symbols/index.js';
import { compileLookup } from '../lookup/compile.js';
import { aim, present, usable } from '../lookup/reach.js';
import { lookupSchema, onElement } from '../lookup/schema.js';
import type { WebSession } from '../session.js';

const offset = z
  .strictObject({ x: z.number(), y: z.number() })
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
          const { mouse, keyboard } = tab.page;
          const { x, y } = await aim(finder, tab, query, args.offset, usable);
          for (const key of holding) await keyboard.down(key);
          await mouse.click(x, y, { button, clickCount });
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
      session.act(query, async (tab) => {
        const { x, y } = await aim(finder, tab, query, args.offset);
        await tab.page.mouse.move(x, y);
      });
  },
});

export const mouse = defineAction({
  schema: z
    .strictObject({
      x: z.number(),
      y: z.number(),
      then: z.enum(['click', 'down', 'up']).optional().describe('What the button does there.'),
      button,
    })
    .describe('Moves the pointer to a point of the window.'),
  compile:
    ({ x, y, then, button }) =>
    (query: Query, session: WebSession) =>
      session.act(query, async ({ page }, profile) => {
        profile.spoiled ||= then === 'down';
        await page.mouse.move(x, y);
        if (then === 'click' || then === 'down') await page.mouse.down({ button });
        if (then === 'click' || then === 'up') await page.mouse.up({ button });
      }),
});

export const drag = defineAction({
  schema: z
    .strictObject({ from: lookupSchema, to: lookupSchema })
    .describe('Drags one element onto another.'),
  compile(args, compiler) {
    const [from, to] = [compileLookup(args.from, compiler), compileLookup(args.to, compiler)];
    return (query: Query, session: WebSession) =>
      session.act(query, async (tab) => {
        const { mouse } = tab.page;
        await present(to, tab, query);
        const start = await aim(from, tab, query);
        await mouse.move(start.x, start.y);
        await mouse.down();
        try {
          const end = await aim(to, tab, query);
          await mouse.move(end.x, end.y, { steps: 3 }); // a drag begins with one move, and is over its target with the next
          await mouse.move(end.x, end.y);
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
