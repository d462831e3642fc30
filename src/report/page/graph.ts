/** Keeps the drawing in step with the explorer. It is laid out anew only when other things are to be seen. */
import { type Engine, type Layout, layOut, type Point } from '../drawing/layout.js';
import { paint } from '../drawing/paint.js';
import { captionOf, type View, viewOf } from '../drawing/view.js';
import { d3 } from './dom.js';
import type { Explorer } from './explorer.js';
import type { Viewport } from './viewport.js';

/** More marks than these are drawn only where the filter lets them through. */
const MOST_KEPT_MARKS = 40;

export function drawGraph(
  explorer: Explorer,
  engine: Engine,
  viewport: Viewport,
  caption: HTMLElement,
): void {
  let drawn: { key: string; layout: Layout } | undefined;
  const placeOf = (state: number): Point | undefined =>
    drawn?.layout.states.find((one) => one.state === state)?.at;

  function redraw(view: View, key: string): void {
    const { diagram, sheet, filter, selected } = explorer;
    const hadFocus = viewport.layer.node()!.contains(document.activeElement);
    drawn = { key, layout: layOut(engine, diagram, view, filter.outputs, viewport.frame) };
    viewport.layer.html(paint(diagram, view, drawn.layout, sheet.markedStates));
    viewport.layer.selectAll<SVGGElement, unknown>('.state').each(function () {
      const state = Number(this.dataset.state);
      d3.select(this)
        .attr('tabindex', 0)
        .attr('role', 'button')
        .attr('aria-label', `State ${state}`)
        .on('click', () => explorer.select(state))
        .on('focus', () => viewport.reveal(placeOf(state)!))
        .on(
          'keydown',
          ({ key: pressed }: KeyboardEvent) => [' ', 'Enter'].includes(pressed) && explorer.select(state),
        );
      if (hadFocus && state === selected) this.focus({ preventScroll: true });
    });
    viewport.present(drawn.layout, placeOf(selected) ?? [0, 0]);
  }

  explorer.watch(() => {
    const { diagram, sheet, filter, selected, cells } = explorer;
    const kept = new Set([...sheet.markedCells.slice(0, MOST_KEPT_MARKS), ...cells]);
    const view = viewOf(diagram, filter, { centre: selected, kept, marked: new Set(sheet.markedCells) });
    const key = JSON.stringify([sheet.name, filter.outputs, view]);
    caption.textContent = captionOf(diagram, filter, view);
    if (key !== drawn?.key) redraw(view, key);
    highlight(explorer, view, viewport);
    const place = placeOf(selected);
    if (place) viewport.reveal(place);
  });
}

function highlight({ diagram, selected, cells, position }: Explorer, view: View, { layer }: Viewport): void {
  const taken = cells.slice(0, position);
  const visited = new Set(
    cells.length > 0 ? [diagram.initial, ...taken.map((cell) => diagram.next[cell])] : [],
  );
  for (const { classList, dataset } of layer.selectAll<SVGGElement, unknown>('.state')) {
    classList.toggle('selected', Number(dataset.state) === selected);
    classList.toggle('taken', visited.has(Number(dataset.state)));
  }
  for (const { classList, dataset } of layer.selectAll<SVGGElement, unknown>('[data-from]')) {
    const own = view.edges[Number(dataset.edge)]?.cells ?? [];
    classList.toggle('near', Number(dataset.from) === selected);
    classList.toggle(
      'taken',
      own.some((cell) => taken.includes(cell)),
    );
    classList.toggle('current', own.includes(taken.at(-1) ?? -1));
  }
}
