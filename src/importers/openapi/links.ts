/** What the `links` of a response say about the ids of other operations. */
import { pointerKey } from '../../escapes.js';
import { literal } from '../../project/literal.js';
import { inBody } from '../names.js';
import { successOf, type Operation } from './operations.js';
import { slotsOf, type Slot } from './paths.js';

/** The last segment of its path, decoded, for a request encodes it again. In a path, a plus is no space. */
export const ID_IN_LOCATION =
  "${urlDecode(${replace(+, %2B, ${regexGroup(${header.Location}, '([^/?#]+)/?(?:[?#]|$)')})})}";

export interface Link {
  readonly parameter: string;
  /** The shape of the slot that it fills, if its target is in the document. */
  readonly shape: string | undefined;
  /** One of OpenAPI's runtime expressions, or a text with such expressions in braces. */
  readonly expression: string;
}

export function linksOf(operation: Operation, all: readonly Operation[]): Link[] {
  const links = successOf(operation).response.get('links');
  return links.keys().flatMap((name) => {
    const link = links.get(name);
    const id = link.get('operationId').text;
    const [, path, method] = keysOf(link.get('operationRef').text?.split('#')[1] ?? '');
    const target = all.find((one) =>
      id === undefined ? one.path === path && one.method === method?.toUpperCase() : one.id === id,
    );
    return link
      .get('parameters')
      .keys()
      .flatMap((key) => {
        const parameter = key.replace(/^path\./, '');
        const slot = target && slotsOf(target).find((one) => one.name === parameter);
        const expression = link.get('parameters').get(key).text;
        return expression && (slot || !target) ? [{ parameter, shape: slot?.shape, expression }] : [];
      });
  });
}

export const fills = ({ shape, parameter }: Link, slot: Slot): boolean =>
  shape === undefined ? parameter === slot.name : shape === slot.shape;

/** The field of the request's body that `link` names. */
export const sentField = ({ expression }: Link): string | undefined =>
  /^\{?\$request\.body#\//.test(expression) ? keysOf(expression.replace(/\}$/, '')).at(-1) : undefined;

/** The project's template for what `link` takes from the response. */
export function templateOf({ expression }: Link): string | undefined {
  const pieces = (expression.startsWith('$') ? `{${expression}}` : expression).split(/\{(\$[^}]*)\}/);
  const parts = pieces.map((piece, index) => (index % 2 === 0 ? literal(piece) : inResponse(piece)));
  return pieces.length > 1 && !parts.includes(undefined) ? parts.join('') : undefined;
}

function inResponse(expression: string): string | undefined {
  if (/^\$response\.body(#|$)/.test(expression)) return inBody(keysOf(expression));
  const header = /^\$response\.header\.([\w-]+)$/.exec(expression)?.[1];
  return header && (/^location$/i.test(header) ? ID_IN_LOCATION : `\${header.${header}}`);
}

/** The keys of the JSON pointer that ends `text`. */
function keysOf(text: string): string[] {
  const decoded = text.replace(/%(7[bd]|20)/gi, decodeURIComponent);
  return decoded.split('/').slice(1).map(pointerKey);
}
