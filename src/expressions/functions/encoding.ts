import { createHash } from 'node:crypto';
import { converted, define, optional, type Definition } from '../definition.js';
import { parseJson } from '../json.js';
import { lastMessage, textOf } from '../message.js';
import { oneOf, subjectText } from '../parameters.js';
import { escapeXml, refuse, show, toJson, toText } from '../values.js';
import { libxml, prettyXml } from '../xml/document.js';

const bytes = optional(
  converted((value) => (value instanceof Uint8Array ? Buffer.from(value) : Buffer.from(toText(value)))),
  (scope) => Buffer.from(textOf(lastMessage(scope))),
);

const algorithm = oneOf({
  ...{ md5: 'md5', 'sha-1': 'sha1', 'sha-256': 'sha256', 'sha-384': 'sha384', 'sha-512': 'sha512' },
  ...{ 'sha3-256': 'sha3-256', 'sha3-512': 'sha3-512' },
});

const pretty = define([subjectText], (text) => {
  const json = parseJson(text);
  return json === undefined ? (prettyXml(text) ?? text) : toJson(json, 2);
});

export const encodingFunctions: Record<string, Definition> = {
  base64Encode: define([bytes], (data) => data.toString('base64')),
  base64Decode: define([subjectText], (text) =>
    /[^\w\s+/=-]/.test(text)
      ? refuse(`${show(text)} is not Base64.`)
      : Buffer.from(text, 'base64').toString(),
  ),
  urlEncode: define([bytes], (data) => encodeURIComponent(data.toString())),
  urlDecode: define([subjectText], (text) => new URLSearchParams(`=${text.replaceAll('&', '%26')}`).get('')),
  hash: define([bytes, optional(algorithm, () => 'sha256')], (data, name) =>
    createHash(name).update(data).digest('hex'),
  ),
  escapeXml: define([subjectText], escapeXml),
  cdataSection: define([subjectText], (text) => `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`),
  pretty(call, site) {
    site.afterLoading(libxml.load, call.offset);
    return pretty(call, site);
  },
};
