/** The operations of a project: those that were picked, and those that they need. */
import type { Access } from './access.js';
import { isCalledId } from './ids.js';
import { requestFieldsOf, type Operation } from './operations.js';
import { isNumeric, schemaOf, slotsOf } from './paths.js';
import type { Id, Resource, Resources } from './resources.js';
import type { Schema } from './schema.js';
import { bare, findName } from './spelling.js';

export class Plan {
  /** In the order of the document. */
  readonly operations: readonly Operation[];
  /** What they create, each before what it lies in. */
  readonly created: readonly Resource[];
  readonly #resources: Resources;

  constructor(all: readonly Operation[], picked: readonly Operation[], resources: Resources, access: Access) {
    this.#resources = resources;
    const taken = new Set(picked);
    for (const operation of taken) {
      for (const needed of access.needs(operation)) taken.add(needed);
      for (const { resource } of this.idsIn(operation))
        if (!resource.creators.some((one) => taken.has(one) && !this.#uses(one, resource)))
          taken.add(resource.creators[0]!);
      const made = resources.createdBy(operation);
      const remover = made && resources.removerOf(made);
      if (remover) taken.add(remover);
    }
    this.operations = all.filter((one) => taken.has(one));
    // An account goes last, for its token is needed until then.
    const account = access.login?.registration;
    const depthOf = (one: Resource): number =>
      account && one.creators.includes(account) ? -1 : this.parentsOf(one).size;
    const created = new Set(this.operations.flatMap((one) => resources.createdBy(one) ?? []));
    this.created = [...created].sort((a, b) => depthOf(b) - depthOf(a));
  }

  /** The ids that `operation` sends: in its path, and in fields such as `petId` that it requires. */
  idsIn(operation: Operation): Id[] {
    const inPath = slotsOf(operation).flatMap((slot) => this.#resources.idAt(slot) ?? []);
    return [...inPath, ...this.referencesOf(operation).values()];
  }

  /** By the name of the field, or of the parameter outside the path. */
  referencesOf(operation: Operation): Map<string, Id> {
    const { fields, names } = requestFieldsOf(operation);
    const parameters = operation.parameters
      .filter((one) => one.get('in').text !== 'path' && one.get('required').value === true)
      .flatMap((one) => one.get('name').text ?? []);
    const sent = names.filter((name) => fields.required.length === 0 || fields.required.includes(name));
    const own = this.#resources.createdBy(operation);
    const references = new Map(
      [...sent, ...parameters].flatMap((name) => {
        const id = isCalledId(name) ? this.#resources.idCalled(name) : this.#foreignKey(name, fields);
        return id && id.resource !== own ? [[name, id] as const] : [];
      }),
    );
    // An update that is sent to the collection has only its body to say which item it means.
    const updated = /PUT|PATCH/.test(operation.method) ? this.#resources.collectionOf(operation) : undefined;
    const key = updated && findName(names, [bare(updated.slots[0]!.name), 'id']);
    return key ? references.set(key, { resource: updated, slot: updated.slots[0]! }) : references;
  }

  creatorsOf({ creators }: Resource): Operation[] {
    return creators.filter((one) => this.operations.includes(one));
  }

  /** The resources that must exist before `resource` can, and those before them. */
  parentsOf(resource: Resource): Set<Resource> {
    const found = new Set([resource]);
    for (const one of found)
      for (const creator of this.creatorsOf(one))
        for (const id of this.idsIn(creator)) found.add(id.resource);
    found.delete(resource);
    return found;
  }

  /** The id in a required field that is called like an item, such as `author`, and is a number or a UUID as that id is. */
  #foreignKey(name: string, fields: Schema): Id | undefined {
    const id = fields.required.includes(name) ? this.#resources.idCalled(`${name} id`) : undefined;
    const both = id && [fields.property(name), schemaOf(id.slot)];
    return both?.every(isNumeric) || both?.every((one) => one?.keyword('format') === 'uuid') ? id : undefined;
  }

  #uses(operation: Operation, resource: Resource): boolean {
    return operation !== resource.creators[0] && this.idsIn(operation).some((id) => id.resource === resource);
  }
}
