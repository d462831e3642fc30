import { hasPhrase, wordsOf } from './words.js';

/** For each topic, the words and phrases that show it. */
export type TopicTable = Readonly<Record<string, readonly string[]>>;

const BUILT_IN: TopicTable = {
  login: ['login', 'log in', 'log on', 'signin', 'sign in'],
  logout: ['logout', 'log out', 'log off', 'signout', 'sign out'],
  register: ['register', 'signup', 'sign up', 'create account', 'create an account'],
  account: ['account', 'profile'],
  settings: ['settings', 'preferences', 'options'],
  home: ['home', 'dashboard', 'overview'],
  search: ['search', 'find', 'filter'],
  create: ['create', 'add', 'new', 'compose'],
  edit: ['edit', 'change', 'rename', 'update'],
  save: ['save', 'apply'],
  delete: ['delete', 'remove', 'destroy', 'erase', 'clear', 'trash'],
  confirm: ['confirm', 'ok', 'yes', 'accept', 'agree'],
  cancel: ['cancel', 'close', 'dismiss'],
  next: ['next', 'continue'],
  cart: ['cart', 'basket'],
  payment: ['pay', 'payment', 'checkout', 'check out', 'buy', 'purchase', 'place order'],
  help: ['help', 'faq', 'support', 'about', 'contact'],
  error: ['error', 'failed', 'invalid', 'not found', 'denied'],
};

/** The built-in table, with the user's keywords added to it. */
export class Topics {
  readonly #keywords = new Map<string, string[]>();
  readonly #found = new Map<string, readonly string[]>();

  constructor(own: TopicTable = {}) {
    for (const [topic, keywords] of [...Object.entries(BUILT_IN), ...Object.entries(own)]) {
      this.#keywords.set(topic, [...(this.#keywords.get(topic) ?? []), ...keywords.map(wordsOf)]);
    }
  }

  get names(): string[] {
    return [...this.#keywords.keys()];
  }

  /** The topics that any of `texts` has a keyword of. */
  find(...texts: string[]): readonly string[] {
    const key = texts.join('\n');
    if (!this.#found.has(key)) {
      const words = texts.map(wordsOf).join(' | ');
      const has = (topic: string): boolean =>
        this.#keywords.get(topic)!.some((word) => hasPhrase(words, word));
      this.#found.set(key, this.names.filter(has));
    }
    return this.#found.get(key)!;
  }
}
