/** Input validators, as regular expressions. */

export interface Validator {
  readonly name: string;
  readonly pattern: string;
  /** The inputs, one for each character. */
  readonly characters: string;
  readonly examples: readonly string[];
}

const validator = (name: string, pattern: string, characters: string, example: string): Validator => ({
  name,
  pattern,
  characters,
  examples: [example],
});

const OCTET = '(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])';

/** The tester is tuned on these. */
export const VALIDATORS: readonly Validator[] = [
  validator('binary', '0b[01]+(_[01]+)*', '01b_2xo -.+,;:!?#%&/', '0b10'),
  validator('email', '[ab0]+(\\.[ab0]+)*@[ab0]+(-[ab0]+)*(\\.[ab]{2,4})+', 'ab0.@-+ ', 'a0@b.ab'),
  validator('ipv4', `(${OCTET}\\.){3}${OCTET}`, '012569.', '192.10.0.1'),
  validator('amount', '\\$[0-9]{1,3}(,[0-9]{3})*(\\.[0-9]{2})?', '$019,.-', '$1,900.10'),
  validator('user-name', '[a-z][a-z0-9_]{2,15}', 'az09_-A', 'az_9'),
  validator('duration', 'P([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T([0-9]+H)?([0-9]+M)?)?', 'PYMDTH01', 'P1DT1H'),
  validator('phone', '(\\+1 )?(\\([0-9]{3}\\) |[0-9]{3}-)[0-9]{3}-[0-9]{4}', '+1 ()-05', '+1 (555) 010-0150'),
  validator('url', 'https?://[a-z]+(\\.[a-z]+)+(:[0-9]+)?(/[a-z0-9]*)*', 'htps:/.a8', 'http://a.pt/8'),
];

/** These are kept out of tuning, to show whether it carries over. */
export const HELD_OUT_VALIDATORS: readonly Validator[] = [
  validator('postcode', '[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}', 'AW19 -a', 'W1A 1AA'),
  validator(
    'mac-address',
    '[0-9a-f]{2}((:[0-9a-f]{2}){5}|(-[0-9a-f]{2}){5})',
    '09af:-g',
    '0a:f9:00:aa:9f:0f',
  ),
  validator('roman', 'M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})', 'MDCLXVI', 'MCMXIV'),
  validator('offset', 'Z|[+-](0[0-9]|1[0-4]):(00|30|45)', 'Z+-:013459', '+05:30'),
  validator('quoted', '"([a-z0-9 ]|\\\\["n\\\\]|\\\\u[0-9a-f]{4})*"', '"\\anu0 ', '"a\\n"'),
  validator('size', '[1-9][0-9]*(\\.[0-9])? ?([KMG]i?)?B', '019. KMGiB', '1.9 GiB'),
  validator('card-expiry', '(0[1-9]|1[0-2])/(20)?[2-9][0-9]', '01239/-', '09/2031'),
  validator(
    'uuid',
    '[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}',
    '048af-g',
    '0a4f08aa-f0f0-4a80-8f04-00aa44ff88a0',
  ),
];
