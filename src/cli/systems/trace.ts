const MARKS: Readonly<Record<string, string>> = { sent: '> ', received: '< ', failure: 'failed: ' };

/** An event as `--verbose` shows it. */
export function traceLine({ depth, kind, text }: { depth: number; kind: string; text: string }): string {
  return `${MARKS[kind] ?? ''}${text}`.replace(/^/gm, '  '.repeat(depth + 1));
}
