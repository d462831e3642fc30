import { StateglassError } from '../errors.js';
import { EvaluationFailure, type Scope, type Template } from '../expressions/index.js';

const ABSOLUTE = /^[a-z][a-z\d+.-]*:\/\//i;
/** URL parsers resolve `.` and `..` even when they are percent-encoded, so such a value is marked, and looked for. */
const MARK = '\0';
const DOT_SEGMENT = /(^|\/)(?=[^/]*\0)\0*(\.\0*){1,2}(\/|$)/;

/**
 * Makes URLs from a path with expressions. The path goes after that of `base`, and each value is percent-encoded.
 * An expression that is the whole text is a link: it is used as it is, if it stays on the origin of `base`.
 */
export function compileUrl(template: Template): (scope: Scope, base: URL) => URL {
  if (template.parts.length === 1 && template.constant === undefined) {
    return (scope, base) => follow(template.text(scope), base);
  }
  return (scope, base) => {
    let target = template.text(scope, encode);
    if (target.includes(MARK)) {
      if (DOT_SEGMENT.test(target.split(/[?#]/, 1)[0]!))
        throw new EvaluationFailure('a value in the path is . or ..');
      target = target.replaceAll(MARK, '');
    }
    if (ABSOLUTE.test(target)) return absolute(target);
    const path = /^([?#]|$)/.test(target) ? base.pathname : base.pathname.replace(/\/?$/, '/');
    return new URL(`${originOf(base)}${path}${target.replace(/^\//, '')}`);
  };
}

function encode(value: string): string {
  return /^\.{1,2}$/.test(value) ? MARK + value : encodeURIComponent(Buffer.from(value).toString());
}

function absolute(target: string): URL {
  if (URL.canParse(target)) return new URL(target);
  const advice = 'Values in it are percent-encoded, so give a host and its port as two.';
  throw new StateglassError(
    'SYSTEM_ERROR',
    `${target} is no URL.${target.includes('%3A') ? ` ${advice}` : ''}`,
  );
}

function follow(link: string, base: URL): URL {
  const url = URL.canParse(link, base.href) ? new URL(link, base) : undefined;
  if (url && originOf(url) === originOf(base)) return url;
  throw new EvaluationFailure(`the link ${link} does not lead to ${originOf(base)}`);
}

/** `url.origin` is "null" for most schemes. */
function originOf(url: URL): string {
  return `${url.protocol}//${url.host}`;
}
