import { withAliases } from '../definition.js';
import { compositeMatchers } from './composite.js';
import { valueMatchers } from './values.js';

export const matchers = withAliases(
  { ...valueMatchers, ...compositeMatchers },
  {
    ignore: ['exists'],
    assertThat: ['is'],
    equalsIgnoreCase: ['equalToIgnoringCase'],
    contains: ['containsString'],
    lessThan: ['lowerThan'],
  },
);
