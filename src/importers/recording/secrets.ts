/** Takes the recorded credentials out of the requests, and has the project read them from the environment. */
import { literal } from '../../project/literal.js';
import { cookiesSetBy, isHtml, type Exchange } from './exchange.js';
import { fieldsOf, fill, type Field } from './fields.js';
import { tagsIn } from './html.js';
import { intentOf } from './intent.js';
import { isConstant, type Variables } from './variables.js';
import { isDistinctive, isSecretName } from './words.js';

const TRACKING_COOKIE = /^(?:_(?:ga|gid|gat|gcl|fbp|hj|pk_|clck|clsk|uet|_utm)|ajs_|amp_|mp_|ph_)/;
const JWT = /^eyJ[\w-]+\.[\w-]+\.[\w-]*$/;
const NO_VALUE = /^(?:true|false|null|undefined)$/;
/** The keys of lists and objects that hold credentials, and of what else such an object may say. */
const CREDENTIALS = /(?:tokens|secrets|credentials|passwords|(?:api|access|private|secret)[_-]?keys)$/i;
const DESCRIPTIVE = /(?:user|name|login|email|type|kind|description|scopes?|url)$|^id$/i;
/** In a URL that is a value or lies in one. It may be percent-encoded. */
const URL_PARAMETER = /(?<=[?&;#]|%3F|%26)([\w.-]{1,60})(=|%3D)((?:(?!%26)[^\s&;#?"<])+)/gi;
const URL_PASSWORD = /(:\/\/[^\s/:@]*:)(?!\d+[?#])([^\s/"<]+)(?=@)/g;

/** Leaves to the cookie jar those that the system sets. Any other keeps the value that it was first sent with. */
export function dropKnownCookies(exchanges: readonly Exchange[]): void {
  const namesSetBy = ({ reply }: Exchange): string[] => cookiesSetBy(reply).map(([name]) => name);
  const known = new Set(
    exchanges.filter(({ request }) => intentOf(request).kind === 'login').flatMap(namesSetBy),
  );
  const brought = new Map<string, string | string[]>();
  for (const exchange of exchanges) {
    const sent = Object.entries(exchange.request.cookies).filter(([name]) => !TRACKING_COOKIE.test(name));
    for (const [name, value] of sent) if (!known.has(name) && !brought.has(name)) brought.set(name, value);
    exchange.request.cookies = Object.fromEntries(
      sent.flatMap(([name]) => (brought.has(name) ? [[name, brought.get(name)!]] : [])),
    );
    for (const name of namesSetBy(exchange)) known.add(name);
  }
}

export function hideCredentials(exchanges: readonly Exchange[], variables: Variables): void {
  const inputs = exchanges.flatMap(({ reply }) => (isHtml(reply) ? tagsIn(reply!.text) : []));
  const passwords = new Set(inputs.filter(({ type }) => type === 'password').map(({ name }) => name));
  const users = new Map<string, string>();
  // A user whom the recording registers keeps that name.
  const bodies = exchanges.flatMap(({ request }) =>
    fieldsOf(request).filter(({ place }) => place === 'json' || place === 'form'),
  );
  const inBodies = new Set(
    bodies
      .filter(({ name }) => /^(?:user_?name|name|login|email)$/i.test(name))
      .map(({ value }) => variables.resolve(value)),
  );
  // What was accepted goes first, so that it gets the plain name.
  const isRefused = ({ reply }: Exchange): boolean => reply?.status === 401;
  for (const exchange of exchanges.toSorted((a, b) => Number(isRefused(a)) - Number(isRefused(b)))) {
    const isLogin = intentOf(exchange.request).kind === 'login';
    for (const field of fieldsOf(exchange.request)) {
      const value = variables.resolve(field.value);
      const isPassword =
        field.place !== 'path' &&
        (passwords.has(field.name) || (isLogin && /^(?:p|key|params)$/.test(field.name)));
      if (
        field.place === 'auth' &&
        /^(?:user|clientId)$/.test(field.name) &&
        isConstant(value) &&
        !inBodies.has(value)
      ) {
        if (!users.has(value)) users.set(value, variables.fromEnvironment(field.name, false));
        field.set(users.get(value)!);
      }
      if (value !== '' && (isPassword || isCredential(field, value))) {
        const phrase = `${isRefused(exchange) ? 'wrong' : ''} ${isPassword ? 'password' : phraseOf(field)}`;
        const hidden = variables.hide(value, phrase);
        if (hidden !== value) fill(field, hidden, false);
      } else {
        const hidden = hideInUrls(value, variables);
        if (hidden !== value) field.set(hidden);
      }
    }
    const { request } = exchange;
    if (request.body !== undefined) request.body = hideInUrls(request.body, variables);
  }
  hideCopies(exchanges, variables);
}

function hideInUrls(text: string, variables: Variables): string {
  return text
    .replace(
      URL_PASSWORD,
      (_, start: string, password: string) => start + variables.hide(password, 'url password'),
    )
    .replace(URL_PARAMETER, (whole, name: string, equals: string, value: string) =>
      isSecretName(name) && !NO_VALUE.test(value) ? name + equals + variables.hide(value, name) : whole,
    );
}

function isCredential({ place, name, parent, outer, label, isNumber }: Field, value: string): boolean {
  if (JWT.test(value)) return true;
  if ([name, label, /^(?:value|key)$/i.test(name) ? parent : ''].some(isSecretName))
    return !NO_VALUE.test(value) && !(isNumber && value.length < 4);
  // `max_tokens` is a count.
  if ([name, ...outer].some((key) => CREDENTIALS.test(key)) && !DESCRIPTIVE.test(name))
    return !NO_VALUE.test(value) && !/^[\d.]+$/.test(value);
  if (place === 'cookies') return value.length > 5;
  if (place === 'headers') return /-Key$|\bAuth/.test(name) && !/Idempotency/.test(name);
  return place === 'query' && /^(?:key|appid|code)$/i.test(name) && isDistinctive(value);
}

function phraseOf({ place, name, label }: Field): string {
  if (isSecretName(label)) return label;
  if (place === 'cookies') return `${name} cookie`;
  return /^(?:Authorization|bearer|)$/.test(name) ? 'token' : name;
}

/** A credential may also stand under a name that does not give it away. One that is an ordinary word must be the whole value. */
function hideCopies(exchanges: readonly Exchange[], { hidden, constants, initial }: Variables): void {
  const long = [...hidden]
    .filter(([value]) => value.length >= 8 && !/^[a-z]+$/.test(value))
    .sort(([a], [b]) => b.length - a.length);
  const within = (text: string): string =>
    long.reduce(
      (rest, [value, expression]) =>
        rest.split(value).join(expression).split(encodeURIComponent(value)).join(expression),
      text,
    );
  const hide = (text: string): string => (text.length >= 4 ? hidden.get(text) : undefined) ?? within(text);
  for (const { request } of exchanges) {
    for (const field of fieldsOf(request)) {
      const text = field.place === 'path' ? within(field.value) : hide(field.value);
      if (text !== field.value) field.set(text);
    }
    if (request.body !== undefined) request.body = within(request.body);
  }
  for (const name of constants) initial.set(name, hide(String(initial.get(name))));
}

/** A function that hides the recorded credentials in a name or a message. */
export function maskOf({ hidden }: Variables): (text: string) => string {
  const values = [...hidden.keys()].filter((value) => value.length >= 6 && !/^[a-z]+$/i.test(value));
  return (text) =>
    values.some((value) => literal(text).includes(value))
      ? values.reduce((rest, value) => rest.replaceAll(value, '***'), literal(text))
      : text;
}
