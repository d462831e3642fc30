import { expect, it } from 'vitest';
import { entry, fromHar } from './support.js';

it.each(['hidden', '12-hidden', 'a$$hidden', "it's-hidden"])(
  'hides the password %s in a text that also has a number',
  async (password) => {
    const postData = { text: `user=ada&password=${password}&remember=1` };
    const { requests } = await fromHar([entry('POST /login', { postData })]);
    expect(requests.login.body).toBe('user=ada&password=${apiPassword}&remember=1');
  },
);
