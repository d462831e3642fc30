/** How each request gets in: with the token of a login, or with credentials from the environment. */
import { literal } from '../../project/literal.js';
import type { Credentials } from '../credentials.js';
import type { Names } from '../names.js';
import type { Item } from './document.js';
import { loginOf, refreshTokenOf, withUsualToken, type Login } from './login.js';
import type { Operation } from './operations.js';
import { bestOf, requirementsOf, type Scheme } from './schemes.js';

/** Keys of a request. */
export type Keys = Partial<Record<'auth' | Scheme['place'], Record<string, unknown>>>;

/** What a description says of an operation that takes a token, though it has no `security`. */
const OPTIONAL = /\bauth\w*( is)?:? (optional|required)|\b(optional|requires) auth/i;

interface Setting {
  readonly names: Names;
  readonly credentials: Credentials;
  /** Gives the address that the project uses for a token URL of the document. */
  readonly tokenUrl: (written: string) => string;
}

export class Access {
  readonly login: Login | undefined;
  /** Entries for the project's `variables`, all of them secret. */
  readonly variables: Record<string, string | null> = {};
  readonly #root: Item;
  readonly #setting: Setting;
  /** The scheme that the login serves. */
  readonly #served: Scheme | undefined;
  readonly #expressions = new Map<string, string>();
  #token: { variable: string; header: string | undefined } | undefined;
  #refreshToken: string | undefined;

  constructor(root: Item, operations: readonly Operation[], setting: Setting) {
    [this.#root, this.#setting] = [root, setting];
    const login = loginOf(operations, (one) => {
      const requirements = requirementsOf(root, one);
      return (
        requirements.length === 0 || requirements.some((all) => all.every(({ kind }) => kind === 'password'))
      );
    });
    const schemes = operations.flatMap((one) => requirementsOf(root, one).flat());
    const [forToken, forCookie] = [schemes.find(takesToken), schemes.find(takesSession)];
    const withToken =
      login && (login.tokens.size > 0 ? login : forCookie ? undefined : withUsualToken(login));
    this.#served = login && ((withToken && forToken) ?? forCookie);
    // A login that serves no scheme is still that of the account which the query registers.
    if (this.#served) this.login = withToken ?? login;
    else if (login?.registration) this.login = login;
    if (forToken && !this.#served)
      login?.signIn?.item.warn(
        `The response of ${login.signIn.name} shows no token, so other requests take theirs from the environment.`,
      );
  }

  /** The operations that must come before `operation` for it to get in. */
  needs(operation: Operation): Operation[] {
    const { registration, signIn } = this.login ?? {};
    const isNeeded =
      operation === signIn || this.#schemesOf(operation).some(({ key }) => key === this.#served?.key);
    return isNeeded ? [registration, signIn].filter((one) => one !== undefined) : [];
  }

  keysOf(operation: Operation): Keys {
    const keys: Keys = {};
    for (const scheme of this.#schemesOf(operation)) {
      const own = scheme.key === this.#served?.key ? this.#fromLogin(scheme) : this.#fromEnvironment(scheme);
      for (const key of Object.keys(own) as (keyof Keys)[]) keys[key] = { ...keys[key], ...own[key] };
    }
    return keys;
  }

  /** The steps that keep the token, if the response to `operation` has one. */
  stepsAfter(operation: Operation): object[] {
    const template = this.login?.tokens.get(operation);
    if (!template || !this.#served) return [];
    const { variable, header } = this.#tokenVariables(this.#served);
    const steps: object[] = [{ capture: { [variable]: { value: template } }, errorOutput: 'no token' }];
    const refresh = refreshTokenOf(operation);
    if (refresh) {
      // Nothing sends it. It is kept so that it is masked.
      this.#refreshToken ??= this.#setting.names.take('refresh token');
      this.variables[this.#refreshToken] = '';
      steps.unshift({ set: { [this.#refreshToken]: refresh } });
    }
    const value = [this.#served.prefix ?? [], `\${${variable}}`].flat().join(' ');
    return header ? [...steps, { set: { [header]: value } }] : steps;
  }

  /** The expression for a credential from the environment. `owner` tells two of one name apart. */
  credential(words: string, owner: string = ''): string {
    const key = `${words} ${owner}`;
    const isSecret = words !== 'user' && words !== 'client id';
    if (!this.#expressions.has(key))
      this.#expressions.set(key, this.#setting.credentials.add(words, { isSecret }));
    return this.#expressions.get(key)!;
  }

  #schemesOf(operation: Operation): Scheme[] {
    const [served, requirements] = [this.#served, requirementsOf(this.#root, operation)];
    if (!served) return bestOf(requirements);
    const isServed = ({ key }: Scheme): boolean => key === served.key;
    if (operation === this.login?.signIn || operation === this.login?.registration)
      return bestOf(requirements.map((schemes) => schemes.filter((one) => !isServed(one))));
    const { item, parameters } = operation;
    const isTold =
      OPTIONAL.test(item.get('description').text ?? '') ||
      parameters.some((one) => one.get('name').text?.toLowerCase() === served.name.toLowerCase());
    if (requirements.length === 0 && isTold) return [served];
    return requirements.find((schemes) => schemes.some(isServed)) ?? bestOf(requirements);
  }

  /** Until a login, the token is empty and the header null, so that none is sent. */
  #tokenVariables({ prefix }: Scheme): { variable: string; header: string | undefined } {
    if (this.#token) return this.#token;
    const { names } = this.#setting;
    this.#token = {
      variable: names.take('token'),
      header: prefix === 'Bearer' ? undefined : names.take('authorization'),
    };
    this.variables[this.#token.variable] = '';
    if (this.#token.header) this.variables[this.#token.header] = null;
    return this.#token;
  }

  #fromLogin(scheme: Scheme): Keys {
    // The endpoint keeps the cookies that it is given.
    if (scheme.place === 'cookies') return {};
    const { variable, header } = this.#tokenVariables(scheme);
    return header
      ? { [scheme.place]: { [scheme.name]: `\${${header}}` } }
      : { auth: { bearer: `\${${variable}}` } };
  }

  #fromEnvironment({ key, item, kind, place, name, prefix, scopes }: Scheme): Keys {
    const user = (): object => ({ user: this.credential('user'), password: this.credential('password') });
    if (kind === 'key') return { [place]: { [name]: this.credential('key', key) } };
    if (kind === 'password') return { auth: { [prefix!]: user() } };
    if (kind === 'unknown') {
      item.warn(`The security scheme "${key}" is not set up. Add it to the endpoint.`);
      return {};
    }
    const flow = ['clientCredentials', 'password'].find((one) => tokenUrlOf(item, one) !== undefined);
    if (flow) {
      const oauth2 = {
        tokenUrl: literal(this.#setting.tokenUrl(tokenUrlOf(item, flow)!)),
        clientId: this.credential('client id'),
        clientSecret: this.credential('client secret'),
        ...(scopes.length > 0 && { scope: literal(scopes.join(' ')) }),
        ...(flow === 'password' && user()),
      };
      return { auth: { oauth2 } };
    }
    const token = this.credential('token');
    return prefix === 'Bearer' ? { auth: { bearer: token } } : { headers: { [name]: `${prefix} ${token}` } };
  }
}

const tokenUrlOf = (scheme: Item, flow: string): string | undefined =>
  scheme.get('flows').get(flow).get('tokenUrl').text;

/** Whether a scheme takes the cookie of a login. A key that is called one is given out by other means. */
const takesSession = ({ key, place, name }: Scheme): boolean =>
  place === 'cookies' && /sess|sid|token|jwt|auth/i.test(`${key} ${name}`) && !/key/i.test(name);

/** Whether a scheme takes the token of a login. */
function takesToken({ item, kind, place, name }: Scheme): boolean {
  if (place === 'cookies' || tokenUrlOf(item, 'clientCredentials') !== undefined) return false;
  return kind === 'token' || (kind === 'key' && /auth|token|jwt|session/i.test(name));
}
