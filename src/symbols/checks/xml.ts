import { posix } from 'node:path';
import type { XsdValidator } from 'libxml2-wasm';
import { messageOf } from '../../errors.js';
import {
  compileXml,
  complaint,
  lastMessage,
  libxml,
  parseXml,
  textOf,
  withXml,
} from '../../expressions/index.js';
import { fail, type CheckContext, type Test } from './check.js';

interface Xml {
  readonly text: string;
  readonly file?: string;
}

export function xmlTest({ text }: Xml, { language, at }: CheckContext): Test {
  const pattern = compileXml(text, language.site(at), 0);
  return (scope) => pattern(textOf(lastMessage(scope)), scope);
}

export function xsdTest(schema: Xml, { language, at, readFile }: CheckContext): Test {
  let validator: XsdValidator | undefined;
  language.site(at).afterLoading(libxml.load, 0, () => (validator = compileXsd(schema, readFile)));
  return (scope) =>
    withXml(textOf(lastMessage(scope)), (document) => {
      try {
        validator!.validate(document);
        return undefined;
      } catch (thrown) {
        if (!(thrown instanceof libxml.get().XmlLibError)) throw thrown;
        return `xsd: ${complaint(thrown)}`;
      }
    });
}

/** A validator points into the document of its schema, which must live as long. */
const documents = new WeakMap<XsdValidator, unknown>();

/** libxml2 can open the files that the schema imports or includes while it is compiled, and at no other time. */
function compileXsd({ text, file }: Xml, readFile: CheckContext['readFile']): XsdValidator {
  const library = libxml.get();
  const document = parseXml(text, file === undefined ? undefined : encodeURI(file));
  let unread: string | undefined;
  library.xmlRegisterInputProvider({
    match: () => true,
    open(location) {
      try {
        if (/^[a-z]+:\/\//i.test(location))
          throw new Error('only files are read. Keep a copy beside the schema.');
        // The text is decoded already, so what its declaration says of the encoding no longer holds.
        const included = readFile(posix.normalize(decodeURI(location))).replace(/^<\?xml\s[^>]*>/, '');
        return library.openBuffer(Buffer.from(included));
      } catch (thrown) {
        unread ??= `The schema needs ${location}: ${messageOf(thrown)}`;
        return undefined;
      }
    },
    read: library.readBuffer,
    close: (handle) => (library.closeBuffer(handle), true),
  });
  try {
    const validator = library.XsdValidator.fromDoc(document);
    documents.set(validator, document);
    if (unread === undefined) return validator;
  } catch (thrown) {
    unread ??= `Bad XML Schema: ${complaint(thrown)}`;
  } finally {
    library.xmlCleanupInputProvider();
  }
  return fail(unread);
}
