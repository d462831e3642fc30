import { z } from 'zod';
import { botAction } from '../../../bots/step.js';
import { defineAction, type Query } from '../../../symbols/index.js';
import type { WebSession } from '../session.js';
import { routeOf } from './in-page/route.js';
import { PageApp } from './page-app.js';

export const bot = botAction((session: WebSession, query) => new PageApp(session, query));

export const route = defineAction({
  schema: z
    .string()
    .min(1)
    .describe("Sets a variable to the page's address without its data, such as /notes/*."),
  compile(variable, compiler) {
    compiler.sets(variable);
    return (query: Query, session: WebSession) => {
      if (session.dialog) return query.setVariable(variable, 'dialog');
      return session.look(query, async ({ frame }) => {
        const code = `(${String(routeOf)})(location, document.title + ' ' + document.body?.innerText)`;
        query.setVariable(variable, await frame.evaluate<string>(code));
      });
    };
  },
});
