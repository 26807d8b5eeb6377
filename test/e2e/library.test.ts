// The library as a project that has installed the package sees it.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { launch, projectRoot, scratchFolder } from '../support/hdl.ts';
import { clientDirectory } from '../support/private-root.ts';
import { silentServer } from '../support/scripted-server.ts';
import { runningServer } from '../support/servers.ts';

const page = readFileSync(join(projectRoot, 'docs/api.md'), 'utf8')
  .split('## The JavaScript library')[1]
  .split('\n## ')[0];
const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code).join('\n');
const project = scratchFolder();
let server, library, identity;

function node(...args) {
  return launch(process.execPath, args, { cwd: project }).ended;
}

function typeCheck(source, compilerOptions) {
  writeFileSync(join(project, 'checked.mts'), source);
  const options = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', ...compilerOptions };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions: options, files: ['checked.mts'] }));
  return node(join(projectRoot, 'node_modules/typescript/bin/tsc'));
}

beforeAll(async () => {
  server = await runningServer();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(projectRoot, join(project, 'node_modules/hdl'), 'junction');
  symlinkSync(server.dir, join(project, 'svr_1'), 'junction');
  library = await import(pathToFileURL(join(projectRoot, 'dist/library.js')).href);
  identity = { id: '300:12345/ADMIN', key: server.admin.key.export({ format: 'pem', type: 'pkcs8' }) };
});

test('the examples of the docs print what their comments say, and the process ends by itself', async () => {
  writeFileSync(join(project, 'examples.mjs'), examples);
  const promised = [...examples.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => `${line}\n`).join('');
  expect(await node('examples.mjs')).toMatchObject({ status: 0, stderr: '', stdout: promised });
});

test('the examples type-check', async () => {
  const result = await typeCheck(examples, {
    types: ['node'],
    typeRoots: [join(projectRoot, 'node_modules/@types')],
    skipLibCheck: true,
  });
  expect(result).toMatchObject({ status: 0, stdout: '' });
});

test("the declarations need none of Node's, and catch a mistake", async () => {
  const source = `import { createClient } from 'hdl';\nawait (await createClient()).remove('1/a', ['URL']);`;
  const { stdout } = await typeCheck(source, { types: [] });
  expect(stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^checked.mts\(2,.*'string' is not assignable to type 'number'/),
  ]);
});

test('the surface is two names', () => {
  expect(Object.keys(library).sort()).toEqual(['HandleError', 'createClient']);
});

test('values that were read can be written back unchanged', async () => {
  const client = await library.createClient({ site: `127.0.0.1:${server.port}`, identity, session: false });
  const references = [{ handle: '12345/ADMIN', index: 300 }];
  await client.create('12345/bytes', [
    { index: 100, type: 'RAW', data: Uint8Array.of(0, 255), ttl: '2040-01-01T00:00:00Z', references },
  ]);
  const values = await client.resolve('12345/bytes');
  expect(values).toMatchObject([
    { data: { format: 'base64', value: 'AP8=' }, ttl: '2040-01-01T00:00:00Z', references },
    { index: 101, type: 'HS_ADMIN' },
  ]);
  await expect(client.create('12345/bytes', values)).rejects.toMatchObject({ responseCode: 101 });
  await client.create('12345/bytes', values, { overwrite: true });
  expect(await client.resolve('12345/bytes')).toEqual(values);
  expect(await client.resolve('12345/bytes', { types: ['URL'] })).toEqual([]);
});

test('handles can be deleted while their list is being read, and a list can be left early', async () => {
  const client = await library.createClient({ site: server.dir, identity, certify: true });
  await client.home('77');
  await Promise.all(Array.from({ length: 1200 }, () => client.mint('77', [])));
  for await (const handle of client.list('77')) if (handle) break;
  const deletions = [];
  for await (const handle of client.list('77'))
    if (deletions.push(client.delete(handle)) % 100 === 0) await Promise.all(deletions);
  expect(await Promise.all(deletions)).toHaveLength(1200);
});

test.each([
  {
    mistake: 'no identity',
    call: (client) => client.delete('12345/ADMIN'),
    error: { code: 'REFUSED', responseCode: 402 },
  },
  { mistake: 'a list with no identity', call: (client) => client.list('12345').next(), error: { responseCode: 402 } },
  { mistake: 'no handle', call: (client) => client.resolve(undefined), error: { code: 'USAGE' } },
  {
    mistake: 'a value without data',
    call: (client) => client.add('12345/x', [{ index: 1, type: 'URL' }]),
    error: { code: 'MALFORMED' },
  },
  {
    mistake: 'an identity without a key',
    call: () => library.createClient({ identity: { id: '300:1/a' } }),
    error: { code: 'USAGE' },
  },
  { mistake: 'a site in place of the options', call: () => library.createClient(server.dir), error: { code: 'USAGE' } },
  {
    mistake: 'a misspelt option',
    call: () => library.createClient({ sites: server.dir }),
    error: { message: expect.stringContaining('no option "sites"') },
  },
  {
    mistake: "a key file's path in place of its content",
    call: () => library.createClient({ identity: { ...identity, key: 'svr_1/admpriv.bin' } }),
    error: { message: expect.stringContaining('not the path') },
  },
  {
    mistake: 'a name cut inside a character',
    call: (client) => client.create('12345/\ud83d', []),
    error: { code: 'USAGE' },
  },
])('$mistake gives a HandleError', async ({ call, error }) => {
  const thrown = await call(await library.createClient({ site: server.dir })).catch((reason) => reason);
  expect(thrown).toBeInstanceOf(library.HandleError);
  expect(thrown).toMatchObject(error);
});

test('a signal ends calls that wait for a silent root', async () => {
  const client = await library.createClient({ configDir: clientDirectory((await silentServer()).site), identity });
  const signal = AbortSignal.timeout(50);
  const calls = [
    client.resolve('1/a', { signal }),
    client.delete('0.NA/1', { signal }),
    client.list('1', { signal }).next(),
  ];
  expect((await Promise.allSettled(calls)).map(({ reason }) => reason.name)).toEqual(Array(3).fill('TimeoutError'));
  client.close();
});
