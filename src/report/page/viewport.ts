/** Pan and zoom, by mouse, touch and keyboard. */
import { type Point, scaleIn, type Size } from '../drawing/layout.js';
import { d3 } from './dom.js';

const MARGIN = 20;
const LARGEST_FIT = 1.6;
/** Below this, labels cannot be read, and a first view rather shows a part. */
const SMALLEST_FIRST_VIEW = 0.55;
const PAN_STEP = 60;

export class Viewport {
  readonly svg = d3.create('svg').attr('class', 'drawing').attr('tabindex', 0).attr('role', 'group');
  readonly layer = this.svg.append('g');
  readonly #zoom = d3.zoom<SVGSVGElement, undefined>().scaleExtent([0.03, 5]);
  #content: Size = { width: 1, height: 1 };

  constructor() {
    this.#zoom.on('zoom', ({ transform }: { transform: object }) =>
      this.layer.attr('transform', transform as never),
    );
    this.svg
      .attr(
        'aria-label',
        'The state graph. Arrow keys pan, plus and minus zoom, 0 fits, Tab goes through the states.',
      )
      .call(this.#zoom)
      .on('dblclick.zoom', null)
      .on('keydown', (event: KeyboardEvent) => this.#press(event));
  }

  get frame(): Size {
    const { width, height } = this.svg.node()!.getBoundingClientRect();
    return { width: width - 2 * MARGIN, height: height - 2 * MARGIN };
  }

  /** Shows new content: whole if it can then be read, and else the part around `anchor`. */
  present(content: Size, anchor: Point): void {
    this.#content = content;
    this.#place(Math.max(SMALLEST_FIRST_VIEW, scaleIn(this.frame, content)), anchor);
  }

  fit(): void {
    this.#place(scaleIn(this.frame, this.#content), [0, 0]);
  }

  zoomBy(factor: number): void {
    this.#zoom.scaleBy(this.svg, factor);
  }

  /** Pans only if `point` is out of sight. */
  reveal(point: Point): void {
    const [x, y] = d3.zoomTransform(this.svg.node()!).apply([...point]);
    const { width, height } = this.frame;
    if (x < MARGIN || y < MARGIN || x > width + MARGIN || y > height + MARGIN)
      this.#zoom.translateTo(this.svg, ...point);
  }

  #place(wanted: number, anchor: Point): void {
    const scale = Math.min(wanted, LARGEST_FIT);
    const [x = 0, y = 0] = (['width', 'height'] as const).map((side, axis) => {
      const spare = this.frame[side] - this.#content[side] * scale;
      const centred = this.frame[side] / 2 - anchor[axis]! * scale;
      return MARGIN + (spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, centred)));
    });
    this.#zoom.transform(this.svg, d3.zoomIdentity.translate(x, y).scale(scale));
  }

  #press(event: KeyboardEvent): void {
    const step = PAN_STEP / d3.zoomTransform(this.svg.node()!).k;
    const pan = (x: number, y: number) => (): void => this.#zoom.translateBy(this.svg, x * step, y * step);
    const action = {
      ArrowLeft: pan(1, 0),
      ArrowRight: pan(-1, 0),
      ArrowUp: pan(0, 1),
      ArrowDown: pan(0, -1),
      '+': () => this.zoomBy(1.3),
      '=': () => this.zoomBy(1.3),
      '-': () => this.zoomBy(1 / 1.3),
      0: () => this.fit(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
