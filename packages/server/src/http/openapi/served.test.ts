import { expect, test } from 'vitest';
import { restServer } from '../../../../../test/support/rest.ts';
import { grant, urlJson } from '../../../../../test/support/values.ts';

/** Stricter than JSON Schema: a field that the document does not name is a fault. */
function fits(json, schema, named) {
  if (schema.$ref) return fits(json, named[schema.$ref.split('/').at(-1)], named);
  if (schema.anyOf) return schema.anyOf.some((choice) => fits(json, choice, named));
  if (schema.enum) return schema.enum.includes(json);
  if (schema.type === 'integer') return Number.isInteger(json);
  if (schema.type === 'array') return Array.isArray(json) && json.every((item) => fits(item, schema.items, named));
  if (schema.type !== typeof json) return false;
  const { properties, additionalProperties, required = [] } = schema;
  const fieldFits = ([name, field]) => {
    const described = properties?.[name] ?? additionalProperties;
    return described ? fits(field, described, named) : !properties;
  };
  return schema.type !== 'object' || (required.every((name) => name in json) && Object.entries(json).every(fieldFits));
}

test('each operation of the served document answers as it says', async () => {
  const server = await restServer({ serverConfig: { http_config: { enable_metrics: 'yes' } } });
  const { paths, components } = (await server.anonymous('GET', '/api/openapi.json')).json;
  const samples = {
    handle: '12345/x',
    identity: '300:12345/ADMIN',
    prefix: '12345',
    match: 'URL=*',
    restore: 'previous',
    author: '12345/ADMIN',
    from: '2020-01-01',
    alg: 'SHA1',
  };
  const optional = 'values&dryRun&page=0&pageSize=5';
  const operations = Object.entries(paths).flatMap(([path, { parameters: _, ...methods }]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
  );
  // Nothing works after the last of these.
  const rank = ({ operationId }) =>
    ['eraseHistory', 'unhomePrefixByParameter', 'unhomePrefix', 'endSession'].indexOf(operationId);
  const values = (n) => [
    urlJson(`https://example.org/${n}`),
    { index: 2, type: 'HS_SECKEY', data: `${n}` },
    grant(server.admin),
  ];

  for (const { path, method, operationId, parameters = [], responses } of operations.sort(
    (a, b) => rank(a) - rank(b),
  )) {
    if (rank({ operationId }) < 1) for (const n of [1, 2]) await server.put(samples.handle, values(n));
    // Unhoming the admin's own prefix would end the session.
    if (operationId.startsWith('unhome')) samples.prefix = '54321';
    const needed = parameters.filter((parameter) => parameter.required && parameter.in === 'query');
    const query = [
      ...needed.map(({ name }) => `${name}=${samples[name] ?? 'AAAA'}`),
      path.startsWith('/hrls') ? 'URL=*&retrieverecords' : optional,
    ];
    const target = `${path.replace(/\{(\w+)\}/, (_, name) => samples[name])}?${query.join('&')}`;
    const send = operationId === 'openSession' ? server.anonymous : server.root;
    const reply = await send(method, target, { body: operationId === 'writeHandle' ? values(3) : undefined });
    expect(reply.status, `${operationId}: ${reply.text}`).toBeLessThan(300);
    const { content = { '': {} } } = responses[reply.status];
    const [[type, { schema }]] = Object.entries(content);
    expect(reply.headers['content-type']?.split(';')[0] ?? '', operationId).toBe(type);
    if (schema)
      expect(fits(reply.json ?? reply.text, schema, components.schemas), `${operationId}: ${reply.text}`).toBe(true);
  }
});
