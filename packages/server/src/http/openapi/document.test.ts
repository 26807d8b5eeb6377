import { expect, test } from 'vitest';
import { builtInRoutes } from '../api/routes.ts';
import { OPENAPI_DOCUMENT } from './document.ts';

const operations = Object.entries(OPENAPI_DOCUMENT.paths).flatMap(([path, { parameters = [], ...methods }]) =>
  Object.entries(methods).map(([method, operation]) => ({ path, method, shared: parameters, ...operation })),
);

test('it describes every route and method, and no other', async () => {
  const context = { directory: { path: '.', settings: {}, http: {} } };
  const routes = (await builtInRoutes(context, {})).filter(({ unlisted }) => !unlisted);
  const served = routes.flatMap(({ path, methods }) => Object.keys(methods).map((method) => `${method} ${path}`));
  expect(operations.map(({ path, method }) => `${method.toUpperCase()} ${path}`).sort()).toEqual(served.sort());
});

test('operations have their own ids, and declare the names in their paths', () => {
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, shared, parameters = [] } of operations) {
    const declared = [...shared, ...parameters].filter((parameter) => parameter.in === 'path');
    expect(
      declared.map(({ name }) => `{${name}}`),
      path,
    ).toEqual(path.match(/\{\w+\}/g) ?? []);
  }
});

test('every schema that is referred to exists, and none is unused', () => {
  const referred = JSON.stringify(OPENAPI_DOCUMENT).match(/(?<=#\/components\/schemas\/)\w+/g);
  expect(new Set(referred)).toEqual(new Set(Object.keys(OPENAPI_DOCUMENT.components.schemas)));
});
