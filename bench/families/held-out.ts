/** More machines shaped like applications. They are kept out of tuning, to show whether it carries over. */
import type { Table } from '../../src/automata/table.js';
import { each, put, program, set } from './program.js';

function simCard(): Table {
  return program(
    { isOpen: false, pins: 3, puks: 10 },
    {
      pin: (s) => (s.pins === 0 ? 'blocked' : put(s, { isOpen: true, pins: 3 })),
      wrongPin: (s) =>
        s.pins === 0 ? 'blocked' : s.isOpen ? 'wrong' : put(s, { pins: s.pins - 1 }, 'wrong'),
      puk: (s) => (s.pins === 0 ? put(s, { pins: 3, puks: 10 }) : 'needless'),
      wrongPuk: (s) => (s.pins === 0 ? put(s, { puks: s.puks - 1 }, 'wrong') : 'needless'),
      call: (s) => (s.isOpen ? 'ringing' : 'locked'),
      restart: set({ isOpen: false }),
    },
    (s) => s.puks === 0 && 'dead',
  );
}

function release(): Table {
  type Release = { isAdmin: boolean; done: number };
  return program<Release>(
    { isAdmin: false, done: 0 },
    {
      sudo: set({ isAdmin: true }),
      drop: set({ isAdmin: false }),
      ...each<Release>('prepare', 4, (i) => (s) => put(s, { done: s.done | (1 << i) })),
      edit: (s) => put(s, { done: s.done & 8 }),
      deploy: (s) => (!s.isAdmin ? 403 : s.done === 15 ? put(s, { done: 0 }, 202) : 412),
      logs: (s) => (s.isAdmin ? 200 : 403),
    },
  );
}

function attachments(limit: number): Table {
  return program(
    { phase: 'none', files: 0 },
    {
      compose: set({ phase: 'draft', files: 0 }),
      address: (s) => (s.phase === 'none' ? 404 : put(s, { phase: 'addressed' })),
      attach: (s) => (s.phase === 'none' ? 404 : put(s, { files: Math.min(limit + 1, s.files + 1) })),
      send: (s) =>
        s.phase !== 'addressed' ? 400 : s.files > limit ? 413 : put(s, { phase: 'none', files: 0 }),
      discard: set({ phase: 'none', files: 0 }),
    },
  );
}

function passwordHistory(): Table {
  type History = { recent: number[] };
  return program<History>(
    { recent: [0] },
    {
      ...each<History>(
        'change',
        4,
        (i) => (s) => (s.recent.includes(i) ? 422 : put(s, { recent: [i, ...s.recent].slice(0, 3) })),
      ),
      loginWithFirst: (s) => (s.recent[0] === 0 ? 200 : 401),
    },
  );
}

function thermostat(): Table {
  return program(
    { isOn: false, level: 5 },
    {
      power: (s) => put(s, { isOn: !s.isOn }),
      up: (s) => put(s, { level: Math.min(12, s.level + Number(s.isOn)) }),
      down: (s) => put(s, { level: Math.max(0, s.level - Number(s.isOn)) }),
      preset: set({ level: 5 }),
      status: (s) => (!s.isOn ? 'off' : s.level === 12 ? 'hot' : s.level === 0 ? 'frost' : 'on'),
    },
  );
}

function libraryLoan(): Table {
  return program(
    { isLent: false, weeks: 0, renewals: 0, owes: false },
    {
      borrow: (s) => (s.isLent || s.owes ? 409 : put(s, { isLent: true })),
      renew: (s) =>
        !s.isLent || s.weeks === 4 || s.renewals === 3 ? 409 : put(s, { weeks: 0, renewals: s.renewals + 1 }),
      week: (s) => put(s, { weeks: Math.min(4, s.weeks + Number(s.isLent)) }),
      giveBack: (s) =>
        s.isLent ? put(s, { isLent: false, weeks: 0, renewals: 0, owes: s.weeks === 4 }) : 409,
      payFine: (s) => (s.owes ? put(s, { owes: false }) : 409),
    },
  );
}

function recycleBin(days: number): Table {
  return program(
    { place: 'none', age: 0, isShared: false },
    {
      create: (s) => (s.place === 'none' ? put(s, { place: 'live' }, 201) : 409),
      share: (s) => (s.place === 'live' ? put(s, { isShared: true }) : 404),
      trash: (s) => (s.place === 'live' ? put(s, { place: 'bin' }) : 404),
      restore: (s) => (s.place === 'bin' ? put(s, { place: 'live', age: 0 }) : 404),
      night: (s) => {
        if (s.place !== 'bin') return 'ok';
        return put(s, s.age < days - 1 ? { age: s.age + 1 } : { place: 'none', age: 0, isShared: false });
      },
      readAsGuest: (s) => (s.place === 'live' && s.isShared ? 200 : 404),
    },
  );
}

function connectionPool(size: number): Table {
  return program(
    { open: 0, isDraining: false },
    {
      acquire: (s) => (s.isDraining ? 503 : s.open === size ? 'timeout' : put(s, { open: s.open + 1 })),
      release: (s) => (s.open === 0 ? 409 : put(s, { open: s.open - 1 })),
      drain: set({ isDraining: true }),
      resume: set({ isDraining: false }),
      stop: (s) => (s.open > 0 ? 'busy' : put(s, { isDraining: false })),
    },
  );
}

function reconnects(limit: number): Table {
  return program(
    { isConnected: false, drops: 0, isSubscribed: false },
    {
      connect: (s) =>
        s.isConnected ? 'error' : s.drops === limit ? 'banned' : put(s, { isConnected: true }),
      drop: (s) => put(s, { isConnected: false, drops: s.drops + 1 }),
      disconnect: set({ isConnected: false, drops: 0, isSubscribed: false }),
      subscribe: set({ isSubscribed: true }),
      publish: (s) => (s.isSubscribed ? 'delivered' : 'ok'),
      hour: set({ drops: 0 }),
    },
    (s, input) => !s.isConnected && !['connect', 'hour'].includes(input) && 'closed',
  );
}

function auction(): Table {
  return program(
    { isOpen: false, extensions: 0, hasBid: false },
    {
      list: (s) => (s.isOpen ? 409 : put(s, { isOpen: true })),
      bid: (s) => (s.isOpen ? put(s, { hasBid: true }) : 404),
      extend: (s) => (!s.hasBid ? 409 : s.extensions === 9 ? 403 : put(s, { extensions: s.extensions + 1 })),
      retract: (s) => (s.hasBid ? put(s, { hasBid: false }) : 409),
      close: (s) => put(s, { isOpen: false, extensions: 0, hasBid: false }, s.hasBid ? 'sold' : 'unsold'),
    },
  );
}

function verification(): Table {
  type Account = { checks: number; isVerified: boolean };
  return program<Account>(
    { checks: 0, isVerified: false },
    {
      ...each<Account>('confirm', 5, (i) => (s) => put(s, { checks: s.checks | (1 << i) }, `confirmed ${i}`)),
      changeAddress: (s) => put(s, { checks: s.checks & 3, isVerified: false }),
      apply: (s) => put(s, { isVerified: s.checks === 31 }, 202),
      transfer: (s) => (s.isVerified ? 200 : 403),
    },
  );
}

function captcha(): Table {
  return program(
    { searches: 0, hasCookie: false },
    {
      search: (s) => (s.searches === 24 ? 'captcha' : put(s, { searches: s.searches + 1 })),
      suggest: (s) => put(s, { searches: Math.min(24, s.searches + Number(!s.hasCookie)) }),
      solve: (s) => (s.searches === 24 ? put(s, { searches: 0 }) : 400),
      acceptCookies: set({ hasCookie: true }),
      newVisitor: set({ searches: 0, hasCookie: false }),
      banner: (s) => (s.hasCookie ? 'hidden' : 'shown'),
    },
  );
}

function refreshTokens(): Table {
  return program(
    { token: 'none', refreshes: 0 },
    {
      authorize: set({ token: 'valid', refreshes: 0 }),
      expire: (s) => put(s, { token: s.token === 'valid' ? 'expired' : s.token }),
      refresh: (s) => {
        if (s.token !== 'expired') return 400;
        return s.refreshes === 8
          ? put(s, { token: 'none', refreshes: 0 }, 401)
          : put(s, { token: 'valid', refreshes: s.refreshes + 1 });
      },
      revoke: set({ token: 'none', refreshes: 0 }),
      call: (s) => (s.token === 'valid' ? 200 : 401),
    },
  );
}

function transaction(): Table {
  return program(
    { stored: 0, pending: -1, savepoint: -1 },
    {
      begin: (s) => (s.pending >= 0 ? 'error' : put(s, { pending: s.stored })),
      increment: (s) =>
        put(s, s.pending >= 0 ? { pending: (s.pending + 1) % 3 } : { stored: (s.stored + 1) % 3 }),
      savepoint: (s) => (s.pending < 0 ? 'error' : put(s, { savepoint: s.pending })),
      restore: (s) => (s.savepoint < 0 ? 'error' : put(s, { pending: s.savepoint })),
      commit: (s) => (s.pending < 0 ? 'error' : put(s, { stored: s.pending, pending: -1, savepoint: -1 })),
      rollback: set({ pending: -1, savepoint: -1 }),
      isZero: (s) => String((s.pending >= 0 ? s.pending : s.stored) === 0),
    },
  );
}

function escalation(): Table {
  return program(
    { phase: 'none', reopened: 0 },
    {
      report: (s) => (s.phase === 'none' ? put(s, { phase: 'new' }, 201) : 409),
      assign: (s) =>
        s.phase === 'new' ? put(s, { phase: 'assigned' }, s.reopened === 4 ? 'manager' : 'agent') : 409,
      start: (s) => (s.phase === 'assigned' ? put(s, { phase: 'working' }) : 409),
      resolve: (s) => (s.phase === 'working' ? put(s, { phase: 'resolved' }) : 409),
      reopen: (s) =>
        s.phase === 'resolved' ? put(s, { phase: 'new', reopened: Math.min(4, s.reopened + 1) }) : 409,
      archive: (s) => (s.phase === 'resolved' ? put(s, { phase: 'none', reopened: 0 }) : 409),
    },
  );
}

export const HELD_OUT: Readonly<Record<string, () => Table>> = {
  'sim-card': simCard,
  release,
  'attachments-25': () => attachments(25),
  'password-history': passwordHistory,
  thermostat,
  'library-loan': libraryLoan,
  'recycle-bin-30': () => recycleBin(30),
  'connection-pool-16': () => connectionPool(16),
  'reconnects-10': () => reconnects(10),
  auction,
  verification,
  captcha,
  'refresh-tokens': refreshTokens,
  transaction,
  escalation,
};
