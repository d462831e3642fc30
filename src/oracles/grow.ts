/** `array` with room for `length` entries; new entries hold `fill`. Growing by half keeps appends amortised O(1). */
export function grown(array: Int32Array, length: number, fill: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, array.length + (array.length >> 1)));
  larger.set(array);
  return fill === 0 ? larger : larger.fill(fill, array.length);
}
