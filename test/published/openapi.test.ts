import { expect, it } from 'vitest';
import { importOpenApi } from '../../src/importers/openapi/index.js';
import { projectOf } from '../support/projects.js';
import { published } from './data.js';

it.each(['etcd.swagger.json', 'meilisearch.json', 'petstore-3.0.yaml', 'qdrant.json', 'realworld.yml'])(
  '%s gives a project that loads, with values that fit',
  async (name) => {
    const { text, warnings } = await importOpenApi(published('formats/api', name));
    expect(warnings.filter((warning) => /\bfits?\b|\$ref|limit of/.test(warning))).toEqual([]);
    expect((await projectOf(text.replace(/\$\{env\.\w+\}/g, 'secret'))).inputs.length).toBeGreaterThan(10);
  },
);
