/** A record's headers, to and from the form that kafkajs has for them. A header's value may be null. */
import type * as KafkaJs from 'kafkajs';

export type Headers = readonly (readonly [string, string | null])[];

/** A repeated header is a list. For a name such as `constructor`, kafkajs puts what every object inherits in front. */
export function readHeaders(fetched: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const entries = Object.entries(fetched).map(([name, given]) => {
    const values = [given]
      .flat()
      .filter((value) => value === null || Buffer.isBuffer(value))
      .map((bytes) => bytes?.toString() ?? null);
    return [name, values.length === 1 ? values[0] : values] as const;
  });
  return Object.fromEntries(entries);
}

/** @internal */
export function writeHeaders(headers: Headers): KafkaJs.IHeaders {
  return Object.fromEntries(headers.map(([name, value]) => [name, value ?? nullHeader(name)]));
}

/**
 * kafkajs 2.2 can encode a null value, but first measures it with `Buffer.byteLength`, which throws. It makes the headers
 * of a list with the list's `map`. So this list gives a header whose value is empty when measured, and null from then on.
 */
function nullHeader(key: string): string[] {
  const map = (): object[] => {
    let reads = 0;
    return [
      {
        key,
        get value() {
          return reads++ === 0 ? '' : null;
        },
      },
    ];
  };
  return Object.assign([], { map });
}
