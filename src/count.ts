/** `1,234 inputs`, `1 input`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${Math.round(amount).toLocaleString('en-US')} ${amount === 1 ? noun : plural}`;
}
