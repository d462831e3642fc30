/** The values of the flags that `withSystemFlags` adds. */
export interface SystemFlags extends MapperFlags {
  readonly environment?: string;
  readonly set?: Record<string, string>;
  readonly headed?: boolean;
  readonly verbose?: boolean;
  readonly seed?: number;
}

export interface MapperFlags {
  readonly exec?: string;
  readonly connect?: string;
  /** Each is a list with commas. */
  readonly inputs?: readonly string[];
  readonly reset?: string;
  readonly resetAnswers?: 'yes' | 'no';
  /** In seconds. */
  readonly timeout?: number;
}

/** Whether the flags name the system, in place of an operand. */
export function namesMapper({ exec, connect }: MapperFlags): boolean {
  return (exec ?? connect) !== undefined;
}
