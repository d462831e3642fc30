/** Reads GraphWalker's JSON as a Mealy machine without outputs: a vertex is a state, and an edge's name is an input. */
import type { JsonDocument, Path } from './json/document.js';
import { type Fields, isFields, isSet, JsonModelBuilder } from './json/foreign.js';
import type { Model } from './model.js';
import { quote } from './place.js';

interface Element {
  readonly fields: Fields;
  readonly id: string | undefined;
  readonly at: Path;
}

/** A file lists its models; an older one is a single model. */
export function isGraphWalker(root: Fields): boolean {
  const isModel = (value: unknown): boolean => isFields(value) && Array.isArray(value.vertices);
  if (Array.isArray(root.models)) return root.models.some(isModel);
  return isModel(root) && ('generator' in root || 'startElementId' in root);
}

export function readGraphWalker(document: JsonDocument): Model<string, string> {
  const builder = new JsonModelBuilder(document);
  const model = onlyModel(document.value as Fields, builder);
  const [vertices, edges] = [elementsOf(model, 'vertices', builder), elementsOf(model, 'edges', builder)];
  for (const { fields, at } of edges) builder.refuseKeys(fields, at, { guard: 'Guards' });
  for (const { fields, at } of [model, ...vertices, ...edges])
    builder.refuseKeys(fields, at, { actions: 'Variables and the scripts that set them' });

  for (const [index, { fields, id, at }] of vertices.entries()) {
    if (id === undefined) builder.refuse(at, 'This vertex has no "id".');
    if (builder.state(id!, at, textIn(fields.name)) !== index)
      builder.refuse([...at, 'id'], `Two vertices have the id ${quote(id!)}.`);
  }
  const vertexOf = ({ fields, at }: Element, key: string): number =>
    builder.find(textIn(fields[key]) ?? '') ??
    builder.refuse([...at, key], `"${key}" must be the id of a vertex.`);

  const startId = textIn(model.fields.startElementId);
  const hasSource = ({ fields }: Element): boolean => isSet(fields.sourceVertexId);
  let initial = startId === undefined ? undefined : builder.find(startId);
  const startEdge =
    initial === undefined
      ? edges.find((edge) => (startId === undefined ? !hasSource(edge) : edge.id === startId))
      : undefined;
  if (startId !== undefined && initial === undefined && startEdge === undefined)
    builder.refuse([...model.at, 'startElementId'], `No vertex or edge has the id ${quote(startId)}.`);

  for (const edge of edges) {
    const { fields, at } = edge;
    const [input, to] = [textIn(fields.name), vertexOf(edge, 'targetVertexId')];
    let from = hasSource(edge) ? vertexOf(edge, 'sourceVertexId') : undefined;
    if (edge === startEdge && from === undefined && input === undefined) {
      initial = to;
      continue;
    }
    if (edge === startEdge) initial = from ??= builder.newState('start', at);
    if (from === undefined) {
      builder.warn('source', at, 'This edge has no source and is not the start element, so it is left out.');
    } else if (isBlocked(edge) || isBlocked(vertices[from]) || isBlocked(vertices[to])) {
      builder.warn(
        'blocked',
        at,
        'Edges that are blocked, or whose vertices are, are left out. This is the first.',
      );
    } else if (input === undefined) {
      builder.refuse(
        at,
        'This edge has no "name", and eventless transitions are not read. Name it after its input.',
      );
    } else builder.add({ from, input, to, output: '' }, at);
  }
  return builder.build(initial ?? builder.guessInitial('Name it with "startElementId".'));
}

function onlyModel(root: Fields, builder: JsonModelBuilder): Element {
  if (!Array.isArray(root.models)) return { fields: root, id: undefined, at: [] };
  if (root.models.length > 1) {
    builder.refuse(
      ['models', 1],
      'Several GraphWalker models, and the shared vertices that join them, are not read. A file with one flat model is.',
    );
  }
  return { fields: builder.fields(root.models[0], ['models', 0]), id: undefined, at: ['models', 0] };
}

function elementsOf(model: Element, key: string, builder: JsonModelBuilder): Element[] {
  const items = model.fields[key] ?? [];
  if (!Array.isArray(items)) builder.refuse([...model.at, key], `"${key}" must be a list.`);
  return items.map((item, index) => {
    const at = [...model.at, key, index];
    const fields = builder.fields(item, at);
    return { fields, id: textIn(fields.id), at };
  });
}

function isBlocked(element: Element | undefined): boolean {
  const properties = element?.fields.properties;
  return isFields(properties) && properties.blocked === true;
}

/** GraphWalker's parser takes a number where it expects text. */
function textIn(value: unknown): string | undefined {
  return typeof value === 'number' || (typeof value === 'string' && isSet(value)) ? String(value) : undefined;
}
