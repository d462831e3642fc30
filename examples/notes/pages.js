/** @param {string} text */
const escape = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * @param {string} title
 * @param {string} menu
 * @param {string} content
 */
const page = (title, menu, content) => `<!doctype html>
<html lang="en">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>
  body { margin: 0; font: 28px/1.5 sans-serif; color: #222 }
  nav { display: flex; gap: 40px; align-items: center; padding: 20px 160px; background: #24466b }
  nav a { color: white }
  main { padding: 0 160px }
  label { display: block; margin-bottom: 20px }
  input, button { font: inherit; padding: 4px 16px }
  [role=alert] { color: #b3261e }
</style>
<nav>${menu}</nav>
<main><h1>${title}</h1>${content}</main>`;

const OUTSIDE = '<a href="/">Home</a> <a href="/login">Sign in</a>';
const INSIDE = `<a href="/notes">Notes</a> <a href="/settings">Settings</a>
  <form method="post" action="/logout"><button>Sign out</button></form>`;

export const welcome = page('Welcome', OUTSIDE, '<p>A place for your notes.</p>');
export const missing = page('Not found', INSIDE, '');

/** @param {boolean} hasFailed */
export const login = (hasFailed) =>
  page(
    'Sign in',
    OUTSIDE,
    `${hasFailed ? '<p role="alert">The name or the password is wrong.</p>' : ''}
    <form method="post" action="/login">
      <label>Who are you? <input name="u" autocomplete="username"></label>
      <label>Your secret <input name="p" type="password"></label>
      <button>Log in</button>
    </form>`,
  );

/** @param {Map<number, string>} notes */
export const list = (notes) =>
  page(
    'Your notes',
    INSIDE,
    `<ul>${[...notes].map(([id, title]) => `<li><a href="/notes/${id}">${escape(title)}</a></li>`).join('')}</ul>
    <form method="post" action="/notes">
      <label>Title <input name="title" required></label>
      <button>Add</button>
    </form>`,
  );

/** @param {string} title */
export const note = (title) =>
  page(
    'A note',
    INSIDE,
    `<p>${escape(title)}</p>
    <form method="post" onsubmit="return confirm('Delete this note?')">
      <button>Delete</button> <button type="button" onclick="shareNote()">Share</button>
    </form>`,
  );

export const settings = page(
  'Settings',
  INSIDE,
  `<button onclick="fetch('/export', { method: 'POST' })">Export</button>`,
);
