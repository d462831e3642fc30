/** Paths and their parameters. */
import { singular, wordsOf } from '../words.js';
import type { Item } from './document.js';
import type { Operation } from './operations.js';
import { Schema } from './schema.js';

/** A parameter at its place in a path. */
export interface Slot {
  readonly name: string;
  /** The shape of the path up to here. */
  readonly shape: string;
  readonly declared: Item | undefined;
}

/** A path without the names of its parameters, which may differ between operations. */
export const shapeOf = (path: string): string => path.replace(/\{[^}]*\}/g, '{}').replace(/\/$/, '');

export function slotsOf({ path, parameters }: Operation): Slot[] {
  return [...path.matchAll(/\{([^}]*)\}/g)].map(({ 0: whole, 1: name, index }) => ({
    name: name!,
    shape: shapeOf(path.slice(0, index + whole.length)),
    declared: parameters.find((one) => one.get('in').text === 'path' && one.get('name').text === name),
  }));
}

export const schemaOf = ({ declared }: Slot): Schema | undefined =>
  declared && new Schema(declared.get('schema'));

export const isNumeric = (schema: Schema | undefined): boolean =>
  schema?.type === 'integer' || schema?.type === 'number';

/** What the last segment of `shape` holds, in the singular: "label" for `/orgs/{}/labels`. Empty after a parameter. */
export const nounOf = (shape: string): string =>
  singular(wordsOf(shape.slice(shape.lastIndexOf('/') + 1)).join(' '));

/** The path of an item. */
export interface Place {
  /** What one item is called, such as "label". */
  readonly noun: string;
  /** The parameters that name an item among its siblings: mostly one, but two in `/repos/{owner}/{repo}`. */
  readonly slots: readonly Slot[];
  readonly shape: string;
  readonly collection: string;
}

/** Parameters that follow each other name one item together, unless some path ends or branches between them. */
export function placesOf(operations: readonly Operation[]): Place[] {
  const ends = ({ path }: Operation, { shape }: Slot): boolean => !shapeOf(path).startsWith(`${shape}/{}`);
  const stops = new Set(
    operations.flatMap((one) => slotsOf(one).flatMap((slot) => (ends(one, slot) ? slot.shape : []))),
  );
  const places = new Map<string, Place>();
  for (const operation of operations) {
    let slots: Slot[] = [];
    for (const slot of slotsOf(operation).filter(({ shape }) => shape.endsWith('/{}'))) {
      slots.push(slot);
      if (!stops.has(slot.shape)) continue;
      const collection = slots[0]!.shape.slice(0, -'/{}'.length);
      const noun = nounOf(collection) || singular(wordsOf(slot.name)[0] ?? 'item');
      if (!places.has(slot.shape) && ends(operation, slot))
        places.set(slot.shape, { noun, slots, shape: slot.shape, collection });
      slots = [];
    }
  }
  return [...places.values()];
}
