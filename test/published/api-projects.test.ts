import { expect, it } from 'vitest';
import { importOpenApi } from '../../src/importers/openapi/index.js';
import { learn } from '../../src/index.js';
import { useBlog } from '../importers/openapi/blog.js';
import { projectOf } from '../support/projects.js';
import { published } from './data.js';

const blog = useBlog();

it("RealWorld's document gives a project that is learned with its token", async () => {
  const { text } = await importOpenApi(published('formats/api/realworld.yml'), blog.url);
  const { model } = await learn({ ...(await projectOf(text)) });
  const word = [
    'CreateArticle',
    'CreateUser',
    'UpdateCurrentUser',
    'Login',
    'CreateArticle',
    'UpdateArticle',
  ];
  expect(model.run([...word, 'CreateArticleComment', 'DeleteArticleComment', 'DeleteArticle'])).toEqual([
    'Failed (401)',
    ...Array(8).fill('Ok'),
  ]);
  expect(blog.articles.size).toBe(0);
});
