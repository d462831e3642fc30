import { withAliases } from '../definition.js';
import { collectionMatchers } from './collections.js';
import { compositeMatchers } from './composite.js';
import { valueMatchers } from './values.js';

export const matchers = withAliases(
  { ...valueMatchers, ...collectionMatchers, ...compositeMatchers },
  {
    ignore: ['exists', 'anything'],
    assertThat: ['is'],
    equalsIgnoreCase: ['equalToIgnoringCase'],
    matches: ['matchesPattern'],
    lessThan: ['lowerThan'],
  },
);
