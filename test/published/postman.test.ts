import { readFileSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startBlog } from '../importers/recording/blog-server.js';
import { fromPostman, outputsOf } from '../importers/recording/support.js';
import { published } from './data.js';

it("RealWorld's collection carries its token and its slug through the recorded order", async () => {
  const collection = readFileSync(published('formats/api', 'realworld.postman_collection.json'), 'utf8');
  const blog = await startBlog();
  const { file } = await fromPostman(JSON.parse(collection), blog);
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('API_EMAIL', 'ada@example.com')
    .stubEnv('API_USERNAME', 'ada')
    .stubEnv('API_PASSWORD', 'analytical');
  expect(await outputsOf(file)).toEqual(Array(32).fill(expect.stringMatching(/^20[01]$/)));
  expect(
    await outputsOf(file, ['register', 'currentUser', 'login', 'updateArticle', 'createArticle']),
  ).toEqual(['201', '401', '200', '404', '201']);
  expect(blog.articles.size).toBe(0);
});
