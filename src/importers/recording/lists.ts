/** Adds `value` to the list that `key` has. Node 20 lacks `Map.groupBy`. */
export function append<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}
