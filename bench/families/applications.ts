/** Machines shaped like applications: limits, silent preparations, and progress that is wiped out. The tester is tuned on these. */
import type { Table } from '../../src/automata/table.js';
import { each, put, program, set } from './program.js';

/** A wrong password always gets the same answer, so only the right one shows the lock. */
export function lockout(limit: number): Table {
  return program(
    { isIn: false, failures: 0 },
    {
      login: (s) => (s.failures >= limit ? 423 : put(s, { isIn: true, failures: 0 })),
      wrongPassword: (s) => put(s, { failures: s.isIn ? 0 : Math.min(limit, s.failures + 1) }, 401),
      logout: set({ isIn: false }),
      profile: (s) => (s.isIn ? 200 : 401),
      resetPassword: set({ failures: 0 }),
    },
  );
}

/** So many exports a month, for a user who has signed in and chosen a project. */
export function exportQuota(limit: number): Table {
  return program(
    { level: 0, used: 0 },
    {
      signIn: (s) => put(s, { level: Math.max(1, s.level) }),
      signOut: set({ level: 0 }),
      choose: (s) => (s.level === 0 ? 401 : put(s, { level: 2 })),
      export: (s) => (s.level < 2 ? 403 : s.used === limit ? 429 : put(s, { used: s.used + 1 })),
      newMonth: set({ used: 0 }),
      home: (s) => s.level,
    },
  );
}

/** Every field must be filled, in any order, and each can be cleared. */
export function form(fields: number): Table {
  type Form = { filled: number };
  return program<Form>(
    { filled: 0 },
    {
      ...each<Form>('fill', fields, (i) => (s) => put(s, { filled: s.filled | (1 << i) })),
      ...each<Form>('clear', fields, (i) => (s) => put(s, { filled: s.filled & ~(1 << i) })),
      submit: (s) => (s.filled === 2 ** fields - 1 ? put(s, { filled: 0 }, 201) : 422),
    },
  );
}

/** A launch that fails wipes all ticks out, as two other inputs do. */
export function checklist(items: number): Table {
  type List = { ticked: number };
  return program<List>(
    { ticked: 0 },
    {
      ...each<List>('tick', items, (i) => (s) => put(s, { ticked: s.ticked | (1 << i) })),
      launch: (s) => put(s, { ticked: 0 }, s.ticked === 2 ** items - 1 ? 'launched' : 'refused'),
      abort: set({ ticked: 0 }),
      reload: set({ ticked: 0 }),
      help: () => 'text',
    },
  );
}

function tokenBucket(size: number): Table {
  type Bucket = { tokens: number; exists: boolean };
  return program<Bucket>(
    { tokens: size, exists: false },
    {
      create: (s) => put(s, { tokens: s.tokens - 1, exists: true }, s.exists ? 409 : 201),
      delete: (s) => put(s, { tokens: s.tokens - 1, exists: false }, s.exists ? 204 : 404),
      health: () => 200,
      wait: (s) => put(s, { tokens: Math.min(size, s.tokens + 2) }),
    },
    (s, input) => s.tokens === 0 && ['create', 'delete'].includes(input) && 429,
  );
}

function pullRequest(): Table {
  type Request = { phase: string; approvals: number; isGreen: boolean };
  return program<Request>(
    { phase: 'none', approvals: 0, isGreen: false },
    {
      open: (s) => (s.phase === 'open' ? 409 : put(s, { phase: 'open' })),
      close: set({ phase: 'closed' }),
      ...each<Request>('approve', 3, (i) => (s) => put(s, { approvals: s.approvals | (1 << i) })),
      build: set({ isGreen: true }),
      push: set({ approvals: 0, isGreen: false }),
      merge: (s) =>
        s.approvals === 7 && s.isGreen ? put(s, { phase: 'none', approvals: 0, isGreen: false }) : 405,
    },
    (s, input) => s.phase !== 'open' && input !== 'open' && 404,
  );
}

function oneTimeCode(): Table {
  return program(
    { phase: 'out', wrong: 0, resent: 0 },
    {
      password: (s) => (s.phase === 'out' ? put(s, { phase: 'pending' }) : 409),
      code: (s) => (s.phase === 'pending' ? put(s, { phase: 'in', wrong: 0, resent: 0 }) : 409),
      wrongCode: (s) => {
        if (s.phase !== 'pending') return 409;
        return put(s, s.wrong === 3 ? { phase: 'out', wrong: 0, resent: 0 } : { wrong: s.wrong + 1 }, 401);
      },
      resend: (s) =>
        s.phase !== 'pending' ? 409 : s.resent === 5 ? 429 : put(s, { resent: s.resent + 1, wrong: 0 }),
      logout: set({ phase: 'out', wrong: 0, resent: 0 }),
      account: (s) => (s.phase === 'in' ? 200 : 401),
    },
  );
}

function undoStack(depth: number): Table {
  const push = (value: string) => (s: { stack: string }) =>
    put(s, { stack: (s.stack + value).slice(-depth) });
  return program(
    { stack: '' },
    {
      bold: push('b'),
      italic: push('i'),
      undo: (s) => put(s, { stack: s.stack.slice(0, -1) }, s.stack.at(-1) ?? 'nothing'),
      save: set({ stack: '' }),
    },
  );
}

/** The limit is on a cycle of two inputs. */
function cancellations(limit: number): Table {
  return program(
    { phase: 'none', cancelled: 0 },
    {
      book: (s) => (s.phase !== 'none' ? 409 : s.cancelled === limit ? 403 : put(s, { phase: 'booked' })),
      cancel: (s) => (s.phase === 'booked' ? put(s, { phase: 'none', cancelled: s.cancelled + 1 }) : 409),
      checkIn: (s) => (s.phase === 'booked' ? put(s, { phase: 'staying', cancelled: 0 }) : 409),
      checkOut: (s) => (s.phase === 'staying' ? put(s, { phase: 'none' }) : 409),
      show: (s) => s.phase,
    },
  );
}

/** Every request but `minute` renews the session. */
function idleTimeout(minutes: number): Table {
  return program(
    { isIn: false, idle: 0, hasDraft: false },
    {
      login: set({ isIn: true, idle: 0 }),
      logout: set({ isIn: false, idle: 0, hasDraft: false }),
      write: set({ idle: 0, hasDraft: true }),
      send: (s) => put(s, { idle: 0, hasDraft: false }, s.hasDraft ? 'sent' : 400),
      inbox: set({ idle: 0 }),
      minute: (s) =>
        put(s, s.idle === minutes - 1 ? { isIn: false, idle: 0 } : { idle: s.isIn ? s.idle + 1 : 0 }),
    },
    (s, input) => !s.isIn && !['login', 'minute'].includes(input) && 401,
  );
}

/** The limit is on a cycle of three inputs, and the count starts again. */
function loyaltyCard(stamps: number): Table {
  return program(
    { phase: 0, stamps: 0 },
    {
      order: (s) => (s.phase === 0 ? put(s, { phase: 1 }) : 409),
      pay: (s) => (s.phase === 1 ? put(s, { phase: 2 }, s.stamps === stamps ? 'free' : 'paid') : 409),
      collect: (s) => (s.phase === 2 ? put(s, { phase: 0, stamps: (s.stamps + 1) % (stamps + 1) }) : 409),
      cancel: (s) => (s.phase === 1 ? put(s, { phase: 0 }) : 409),
      menu: () => 'menu',
    },
  );
}

function vending(price: number): Table {
  const coin = (value: number) => (s: { credit: number }) =>
    s.credit >= price ? 'returned' : put(s, { credit: s.credit + value });
  return program(
    { credit: 0 },
    {
      one: coin(1),
      two: coin(2),
      buy: (s) => (s.credit < price ? 'more' : put(s, { credit: 0 }, s.credit > price ? 'change' : 'exact')),
      refund: (s) => put(s, { credit: 0 }, s.credit > 0 ? 'coins' : 'nothing'),
    },
  );
}

function deadLetters(deliveries: number): Table {
  return program(
    { place: 'none', tries: 0 },
    {
      publish: (s) => (s.place === 'none' ? put(s, { place: 'queued' }) : 'duplicate'),
      receive: (s) => (s.place === 'queued' ? put(s, { place: 'held' }, 'message') : 'empty'),
      ack: (s) => (s.place === 'held' ? put(s, { place: 'none', tries: 0 }) : 'unknown'),
      nack: (s) => {
        if (s.place !== 'held') return 'unknown';
        return put(
          s,
          s.tries === deliveries - 1 ? { place: 'dead', tries: 0 } : { place: 'queued', tries: s.tries + 1 },
        );
      },
      redrive: (s) => put(s, { place: s.place === 'dead' ? 'queued' : s.place }),
      purge: set({ place: 'none', tries: 0 }),
    },
  );
}

function wizard(): Table {
  type Wizard = { page: number; filled: number; hasAgreed: boolean };
  return program<Wizard>(
    { page: 0, filled: 0, hasAgreed: false },
    {
      fill: (s) => put(s, { filled: s.filled | (1 << s.page), hasAgreed: false }),
      next: (s) => put(s, { page: Math.min(2, s.page + 1) }),
      back: (s) => put(s, { page: Math.max(0, s.page - 1) }),
      agree: (s) => put(s, { hasAgreed: s.page === 2 }),
      finish: (s) =>
        s.filled === 7 && s.hasAgreed
          ? put(s, { page: 0, filled: 0, hasAgreed: false }, 'done')
          : 'incomplete',
      restart: set({ page: 0, filled: 0, hasAgreed: false }),
    },
  );
}

/** A session that ends for good, with a limit on errors of any kind. */
function errorLimit(limit: number): Table {
  type Session = { phase: number; errors: number };
  const fail = (s: Session): string =>
    put(s, s.errors === limit - 1 ? { phase: -1, errors: 0 } : { errors: s.errors + 1 }, 'error');
  return program<Session>(
    { phase: 0, errors: 0 },
    {
      user: (s) => (s.phase === 0 ? put(s, { phase: 1 }) : 'sequence'),
      pass: (s) => (s.phase === 1 ? put(s, { phase: 2, errors: 0 }) : 'sequence'),
      list: (s) => (s.phase === 2 ? 'files' : 'sequence'),
      unknown: fail,
      tooLong: fail,
      noop: () => 'ok',
      quit: set({ phase: -1, errors: 0 }),
    },
    (s) => s.phase < 0 && 'closed',
  );
}

function subscription(): Table {
  return program(
    { plan: 'none', days: 0, hasCard: false },
    {
      startTrial: (s) => (s.plan === 'none' ? put(s, { plan: 'trial' }) : 409),
      day: (s) => {
        if (s.plan !== 'trial') return 'ok';
        return put(s, s.days < 13 ? { days: s.days + 1 } : { days: 0, plan: s.hasCard ? 'paid' : 'lapsed' });
      },
      addCard: set({ hasCard: true }),
      removeCard: (s) => (s.plan === 'paid' ? 409 : put(s, { hasCard: false })),
      watch: (s) => (['trial', 'paid'].includes(s.plan) ? 200 : 402),
      leave: set({ plan: 'none', days: 0, hasCard: false }),
    },
  );
}

function moderation(): Table {
  return program(
    { reports: 0, strikes: 0, isHidden: false },
    {
      report: (s) => {
        if (s.isHidden) return 404;
        return put(
          s,
          s.reports < 3 ? { reports: s.reports + 1 } : { reports: 0, strikes: s.strikes + 1, isHidden: true },
        );
      },
      edit: (s) => (s.strikes === 3 ? 403 : put(s, { isHidden: false, reports: 0 })),
      view: (s) => (s.isHidden ? 404 : 200),
      pardon: set({ strikes: 0 }),
    },
  );
}

function safe(): Table {
  type Safe = { progress: number; isOpen: boolean };
  const code = [2, 0, 1, 1];
  return program<Safe>(
    { progress: 0, isOpen: false },
    {
      ...each<Safe>(
        'key',
        3,
        (i) => (s) => put(s, { progress: code[s.progress] === i ? s.progress + 1 : 0 }),
      ),
      pull: (s) =>
        put(
          s,
          { progress: 0, isOpen: s.isOpen || s.progress === 4 },
          s.isOpen || s.progress === 4 ? 'open' : 'shut',
        ),
      shut: set({ progress: 0, isOpen: false }),
      light: () => 'ok',
    },
  );
}

export const APPLICATIONS: Readonly<Record<string, () => Table>> = {
  'lockout-12': () => lockout(12),
  'export-quota-15': () => exportQuota(15),
  'form-5': () => form(5),
  'checklist-5': () => checklist(5),
  'token-bucket-10': () => tokenBucket(10),
  'pull-request': pullRequest,
  'one-time-code': oneTimeCode,
  'undo-stack-4': () => undoStack(4),
  'cancellations-6': () => cancellations(6),
  'idle-timeout-15': () => idleTimeout(15),
  'loyalty-card-7': () => loyaltyCard(7),
  'vending-14': () => vending(14),
  'dead-letters-8': () => deadLetters(8),
  wizard,
  subscription,
  moderation,
  safe,
  'error-limit-20': () => errorLimit(20),
};
