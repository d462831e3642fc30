/** Finds the kinds of item that a document can create, and the parameters of paths that name such an item. */
import { linksOf } from './links.js';
import { hasStatus, successOf, titleOf, type Operation } from './operations.js';
import { isNumeric, nounOf, schemaOf, shapeOf, slotsOf, placesOf, type Place, type Slot } from './paths.js';
import { bare } from './spelling.js';

export interface Resource extends Pick<Place, 'noun' | 'slots'> {
  /** The plainest first. */
  readonly creators: Operation[];
  /** The paths of an item, as `shapeOf` writes them. */
  readonly shapes: string[];
}

/** One of the `slots` of a resource. */
export interface Id {
  readonly resource: Resource;
  readonly slot: Slot;
}

const CREATES = /\b(create|creates|add|adds|upsert|register)\b/;
/** The title of a PUT that needs no item to be there: one with such a word, or none at all. */
const STORES = /\b(set|put|store|save|write|upload)s?\b|^$/;
const READS = /^(get|list|search|find|query|fetch)\b(?! controller)/;
/** Names of parameters that say nothing of their resource. */
const GENERAL = /^(id|uid|uuid|name|key|slug|index|number|code|type|path|version)$/;

/** Whether the document says that `operation` can create. */
export const saysItCreates = (operation: Operation): boolean =>
  hasStatus(operation, 201) || CREATES.test(titleOf(operation));

/** Whether `operation` changes nothing, as a GET or a POST that searches. */
export const onlyReads = (operation: Operation): boolean =>
  operation.method === 'POST'
    ? READS.test(titleOf(operation)) && !saysItCreates(operation)
    : !/PUT|PATCH|DELETE/.test(operation.method);

export class Resources {
  readonly #byRoute: ReadonlyMap<string, Operation>;
  readonly #byCreator = new Map<Operation, Resource>();
  readonly #ids = new Map<string, Id>();

  /** The surest evidence goes first. Each rule gets the places that those before it have left. */
  constructor(operations: readonly Operation[]) {
    this.#byRoute = new Map(operations.map((one) => [`${one.method} ${shapeOf(one.path)}`, one]));
    const posts = operations.filter(mayCreate).sort((a, b) => indirection(a) - indirection(b));
    const links = new Map(posts.map((one) => [one, linksOf(one, operations)]));
    const places = placesOf(operations);
    const apply = (rule: (place: Place) => Operation | undefined | void): void => {
      for (const place of places) {
        const creator = !this.#ids.has(place.shape) && rule(place);
        if (creator) this.#add(place, creator);
      }
    };
    const isFree = (one: Operation): boolean => !this.#byCreator.has(one);
    apply(({ collection }) => posts.find((one) => one === this.#route('POST', collection)));
    apply(({ shape }) =>
      posts.find((one) => isFree(one) && links.get(one)!.some((to) => to.shape === shape)),
    );
    apply((place) => posts.find((one) => this.#createsElsewhere(one, place)));
    apply((place) => this.#borrow(place));
    apply((place) => this.#creatorAt(place));
    apply((place) => this.#borrow(place));
    for (const post of posts.filter(isFree)) this.#addCreator(post);
  }

  /** Those that a path's parameters name, if anything creates them. */
  idAt({ shape }: Slot): Id | undefined {
    return this.#ids.get(shape);
  }

  /** The id that a field such as `petId` refers to. */
  idCalled(name: string): Id | undefined {
    const found = this.#all.filter(
      ({ noun, slots }) => slots.length === 1 && bare(name) === bare(`${noun} id`),
    );
    return found.length === 1 ? { resource: found[0]!, slot: found[0]!.slots[0]! } : undefined;
  }

  createdBy(operation: Operation): Resource | undefined {
    return this.#byCreator.get(operation);
  }

  /** Whether `operation` acts on an item that nothing creates, as `POST /orders/{id}/cancel` may. */
  changesExisting(operation: Operation): boolean {
    const last = slotsOf(operation).findLast((slot) => !schemaOf(slot)?.choices);
    return last !== undefined && !this.idAt(last) && !this.createdBy(operation) && !onlyReads(operation);
  }

  /** The resource whose item `operation` is sent to. */
  targetOf({ path }: Operation): Resource | undefined {
    const resource = this.#ids.get(shapeOf(path))?.resource;
    return resource?.shapes.includes(shapeOf(path)) ? resource : undefined;
  }

  /** The resource whose collection `operation` is sent to. */
  collectionOf({ path }: Operation): Resource | undefined {
    const post = this.#route('POST', shapeOf(path));
    return post && this.#byCreator.get(post);
  }

  /** A DELETE that needs no more than creating the item did. `DELETE /issues/{n}/labels/{id}` deletes no label. */
  removerOf(resource: Resource): Operation | undefined {
    const named = (operation: Operation): unknown[] =>
      slotsOf(operation).map((one) => this.idAt(one)?.resource);
    const known = new Set([undefined, resource, ...resource.creators.flatMap(named)]);
    return resource.shapes
      .flatMap((shape) => this.#route('DELETE', shape) ?? [])
      .sort((a, b) => indirection(a) - indirection(b))
      .find((one) => shapeOf(one.path) === resource.shapes[0] || named(one).every((it) => known.has(it)));
  }

  /** The GET of an item, at the path where it is deleted or else first known. */
  readerOf(resource: Resource): Operation | undefined {
    return this.#route('GET', shapeOf(this.removerOf(resource)?.path ?? resource.shapes[0]!));
  }

  get #all(): Resource[] {
    return [...new Set(this.#byCreator.values())];
  }

  #route(method: string, shape: string): Operation | undefined {
    return this.#byRoute.get(`${method} ${shape}`);
  }

  #add({ noun, slots, shape }: Place, creator: Operation): void {
    const resource = this.#byCreator.get(creator) ?? { noun, slots, creators: [creator], shapes: [] };
    // Two paths of one item must take the same ids, and not a number here and a name there.
    if (typesOf(resource.slots) !== typesOf(slots)) return;
    this.#byCreator.set(creator, resource);
    resource.shapes.push(shape);
    slots.forEach((slot, index) => this.#ids.set(slot.shape, { resource, slot: resource.slots[index]! }));
  }

  /** As `POST /orgs/{org}/teams` creates `/teams/{id}`. An item within another is created within that other. */
  #createsElsewhere(post: Operation, { noun, shape, collection }: Place): boolean {
    const outermost = collection.slice(0, collection.indexOf('{}') + 1);
    if (nounOf(shapeOf(post.path)) !== noun || !shapeOf(post.path).startsWith(outermost)) return false;
    const read = this.#route('GET', shape);
    const [made = [], found = []] = [post, read].map((one) => one && fieldsOf(one));
    const shared = made.filter((name) => found.includes(name)).length;
    if (made.length > 0 && found.length > 0) return shared > Math.min(made.length, found.length) / 2;
    // Where schemas cannot tell, the POST must say that it creates, and the item must have no PUT that could.
    const isNear = !outermost || shapeOf(post.path).startsWith(collection.replace(/[^/]*$/, ''));
    const isList = read !== undefined && successOf(read).schema.type === 'array';
    const hasOwn = found.length === 0 && this.#route('PUT', shape) !== undefined;
    return isNear && !isList && !hasOwn && saysItCreates(post);
  }

  /** As `{org}` in `/user/memberships/{org}` is that of `/orgs/{org}`, and `{petId}` is the id of a pet. */
  #borrow({ slots }: Place): void {
    for (const own of slots.filter((one) => !GENERAL.test(bare(one.name)))) {
      const { name, shape } = own;
      const namesakes = this.#all
        .filter(({ shapes, slots }) => shapes[0]!.split('{}').length === slots.length + 1)
        .flatMap((resource) => resource.slots.map((slot) => ({ resource, slot })))
        .filter(
          ({ resource, slot }) =>
            bare(slot.name) === bare(name) || (resource.slots.length === 1 && resource.noun === name),
        );
      const [namesake, ...others] = namesakes.filter(({ slot }) => typesOf([slot]) === typesOf([own]));
      const id = namesake && others.length === 0 ? namesake : this.idCalled(name);
      if (id && !this.#ids.has(shape)) this.#ids.set(shape, id);
    }
  }

  /** A request to the item's own path, which creates it under the name that it gives. */
  #creatorAt(place: Place): Operation | undefined {
    const [post, put, reader, remover] = ['POST', 'PUT', 'GET', 'DELETE'].map((method) =>
      this.#route(method, place.shape),
    );
    const schema = schemaOf(place.slots.at(-1)!);
    if (schema?.choices) return undefined;
    // A number in a path is mostly the server's, so "add" there puts an item into a list.
    const isTaken = (one: Operation): boolean =>
      isNumeric(schema) && !hasStatus(one, 201) && /^(?!.*create).*\b(add|update|edit)/.test(titleOf(one));
    const isStore = reader && put && !isNumeric(schema) && STORES.test(titleOf(put));
    const creator =
      [post, put].find((one) => one && saysItCreates(one)) ?? (remover || isStore ? put : undefined);
    return creator && !isTaken(creator) ? creator : undefined;
  }

  /** As `POST /orgs/{org}/repos` creates what `POST /user/repos` does. */
  #addCreator(post: Operation): void {
    const kind = fieldsOf(post).join();
    const resource = this.#all.find(
      ({ noun, creators }) =>
        noun === nounOf(shapeOf(post.path)) && kind && fieldsOf(creators[0]!).join() === kind,
    );
    if (!resource || !saysItCreates(post)) return;
    resource.creators.push(post);
    this.#byCreator.set(post, resource);
  }
}

const fieldsOf = (operation: Operation): string[] => successOf(operation).schema.propertyNames;

const typesOf = (slots: readonly Slot[]): string => slots.map((slot) => isNumeric(schemaOf(slot))).join();

/** A POST creates no item if it searches, answers with a list, or neither takes nor tells anything. */
function mayCreate(operation: Operation): boolean {
  if (operation.method !== 'POST' || onlyReads(operation)) return false;
  const { response, schema } = successOf(operation);
  const isMute =
    hasStatus(operation, 204) &&
    !operation.item.raw('requestBody').exists &&
    response.get('headers').keys().length === 0;
  return schema.type !== 'array' && !isMute;
}

/** Low for the operation that a user would try first. */
function indirection(operation: Operation): number {
  const isDeprecated = operation.item.get('deprecated').value === true;
  return slotsOf(operation).length + (/\/admin\//.test(operation.path) ? 10 : 0) + (isDeprecated ? 20 : 0);
}
