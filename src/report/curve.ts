export interface CurvePoint {
  /** Inputs that had reached the system. */
  inputs: number;
  states: number;
}

/** Collects, from a learning run's progress, when each state was found. */
export class Curve {
  readonly points: CurvePoint[] = [];

  add({ inputs, states }: CurvePoint): void {
    if (states !== this.points.at(-1)?.states) this.points.push({ inputs, states });
  }
}
