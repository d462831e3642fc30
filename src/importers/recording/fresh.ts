/** Gives each query its own names for what it creates, since the recorded names may be taken. */
import type { Effect } from './effects.js';
import type { Exchange } from './exchange.js';
import { fieldsOf } from './fields.js';
import { intentOf } from './intent.js';
import { reference, variablesIn, type Variables } from './variables.js';
import { UUID } from './words.js';

/** Keys whose values a system often demands to be unique. */
const UNIQUE = /^(?:name|user_?name|login|e?mail|slug|handle|sku)$/i;
/** Numbers stay within 32 bits. */
const BLOCK = 100_000_000;
const BLOCKS = 20;

export function freshenNames(effects: ReadonlyMap<Exchange, Effect>, variables: Variables): void {
  const { initial, fresh, suffix } = variables;
  const renew = (name: string, isAddress: boolean): void => {
    const value = initial.get(name) as string | number;
    const number = `\${sum(\${remainder(${suffix.expression}, ${BLOCK})}, ${((fresh.size % BLOCKS) + 1) * BLOCK})}`;
    if (typeof value === 'number' || value.startsWith('${convertTo(')) fresh.set(name, number);
    else if (/^\d+$/.test(value)) fresh.set(name, `\${convertTo(${number}, string)}`);
    else if (UUID.test(value))
      fresh.set(
        name,
        `${value.slice(0, 24)}\${pad(\${remainder(${suffix.expression}, ${10 ** 12})}, -12, 0)}`,
      );
    else fresh.set(name, isAddress ? `q${suffix.expression}.${value}` : value + suffix.expression);
    initial.delete(name);
  };

  const names = new Map<string, string>();
  for (const [{ request, captures }, { creates, isCreation, renames, wasUndone }] of effects) {
    // Even if the recording deletes its item, the system may have another of that id, which a query would delete.
    for (const { variable, isChosen } of creates)
      if (isChosen && !fresh.has(variable)) renew(variable, String(initial.get(variable)).includes('@'));
    if (!renames && (!isCreation || wasUndone)) continue;
    const makesSlug = [...captures.keys()].some((name) => /slug/i.test(name));
    for (const { place, name, value, isNumber } of fieldsOf(request)) {
      const isUnique = UNIQUE.test(name) || (makesSlug && name === 'title');
      const isFixed =
        !/\$\{\w+\(/.test(value) &&
        variablesIn(value).every(
          (one) => variables.constants.has(one) || String(initial.get(one)).startsWith('${env.'),
        );
      if (
        !['json', 'form', 'multipart'].includes(place) ||
        !isUnique ||
        isNumber ||
        !isFixed ||
        value === '' ||
        names.has(value)
      )
        continue;
      const variable = variables.add(
        /name$|title/.test(name) && !/user/i.test(name)
          ? `${intentOf(request).nouns[0] ?? ''} ${name}`
          : name,
        value,
      );
      renew(variable, /mail/i.test(name));
      names.set(value, reference(variable));
    }
  }
  for (const { request } of effects.keys()) {
    for (const field of fieldsOf(request)) {
      const isName = field.place === 'path' ? /s$/.test(field.parent) : field.place !== 'headers';
      if (isName && names.has(field.value)) field.set(names.get(field.value)!);
    }
  }
}
