/** Finds an element that a user could act on. One that is missing, hidden or covered makes the step fail at once. */
import { EvaluationFailure } from '../../../expressions/index.js';
import type { Query } from '../../../symbols/index.js';
import type { Point } from '../in-page/inspect.js';
import type { Tab } from '../tab.js';
import type { Finder, Found } from './compile.js';

const MOST_MOVES = 3;

/** Ends the step with a failure. */
export function refuse({ title }: Finder, why: string): never {
  throw new EvaluationFailure(`${title} ${why}`);
}

export async function present(finder: Finder, ...args: Parameters<Finder['find']>): Promise<Found> {
  return (await finder.find(...args)) ?? refuse(finder, 'is not there');
}

export async function visible(finder: Finder, ...args: Parameters<Finder['find']>): Promise<Found> {
  const found = await present(finder, ...args);
  return found.visible ? found : refuse(finder, 'is hidden');
}

export async function usable(finder: Finder, ...args: Parameters<Finder['find']>): Promise<Found> {
  const found = await visible(finder, ...args);
  return found.enabled ? found : refuse(finder, 'is disabled');
}

/**
 * Puts the pointer on the element, and says where in the window that is. The move itself can shift the layout, as when a
 * menu closes behind it, so the element is looked for again.
 */
export async function aim(...args: Parameters<typeof pointOf>): Promise<Point> {
  const [, tab] = args;
  for (let moves = 0; moves < MOST_MOVES; moves++) {
    const point = await pointOf(...args);
    if (Math.hypot(point.x - tab.pointer.x, point.y - tab.pointer.y) < 1) break;
    await tab.moveTo(point);
  }
  return tab.pointer;
}

async function pointOf(
  finder: Finder,
  tab: Tab,
  query: Query,
  offset?: Point,
  find: typeof present = visible,
): Promise<Point> {
  const { point } = await find(finder, tab, query, { point: true, offset });
  if (!point) refuse(finder, 'is covered by another element');
  if (tab.frame === tab.page.mainFrame()) return point;
  const frame = await tab.frame.frameElement();
  const [box, inset] = await Promise.all([
    frame.boundingBox(),
    frame.evaluate((node) => {
      const { paddingLeft, paddingTop } = getComputedStyle(node as Element);
      const { clientLeft, clientTop } = node as Element;
      return { x: clientLeft + parseFloat(paddingLeft), y: clientTop + parseFloat(paddingTop) };
    }),
  ]);
  await frame.dispose();
  if (!box) refuse(finder, 'is in a hidden frame');
  return { x: box.x + inset.x + point.x, y: box.y + inset.y + point.y };
}
