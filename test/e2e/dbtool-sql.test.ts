import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { exportOf, manyRecords, recordLine, storeLines } from '../support/exports.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { makeServer } from '../support/servers.ts';
import { databaseWithTables, describeOnEachDatabase, newDatabase, sqlKeys, storedIn } from '../support/stores.ts';

const succeeds = async (args, options?) => expect(await hdl(args, options)).toMatchObject({ status: 0 });
let source;
let content;

beforeAll(async () => {
  source = (await makeServer()).dir;
  await storeLines(source, manyRecords(20) + recordLine('12345/é😀', 'https://example.org/'));
  content = await exportOf(source);
});

describeOnEachDatabase('dbtool', (engine) => {
  test('says that tables are missing, and creates each only once', async () => {
    const { dir } = await makeServer({ serverConfig: sqlKeys(await newDatabase(engine)) });
    expect(await hdl(['dblist', dir])).toMatchObject({ status: 1, stderr: expect.stringContaining('create-tables') });
    expect((await hdl(['dbtool', 'create-tables', dir])).stdout).toMatch(
      /^Created the tables (nas, handles|handles, nas)\.\n$/,
    );
    expect((await hdl(['dbtool', 'create-tables', dir, '--log'])).stdout).toMatch(/^Created the tables hdl_/);
    expect((await hdl(['dbtool', 'create-tables', dir, '--log'])).stdout).toBe('All tables exist already.\n');
  });

  test.each([{ options: [] }, { options: ['--log'] }])(
    'every tool works on tables made with $options',
    async ({ options }) => {
      const { dir } = await makeServer({
        serverConfig: sqlKeys(await databaseWithTables(engine, { log: options.length > 0 })),
      });
      const backup = join(scratchFolder(), 'backup.sqlite');
      await succeeds(['dbtool', 'copy', source, dir]);
      expect(await exportOf(dir)).toBe(content);
      await succeeds(['dbtool', 'backup', dir, backup]);

      await succeeds(['dbremove', dir, '12345/n1']);
      await succeeds(['dbtool', 'home', dir, '678']);
      await succeeds(['dbtool', 'load', dir, '-'], {
        input: 'CREATE 678/a\n1 URL 60 1110 UTF8 x:\n\nREMOVE 1:12345/N2\n',
      });
      await succeeds(['dbtool', 'import', dir, '-'], { input: recordLine('678/b', 'y:') });
      const { records } = JSON.parse(
        (await hdl(['dbresolve', dir, '12345/N1', '12345/N2', '678/a', '678/b', '--json'])).stdout,
      );
      expect(records.map(({ values }) => values?.[0].data.value)).toEqual([undefined, undefined, 'x:', 'y:']);
      await succeeds(['dbtool', 'check', dir]);

      await succeeds(['dbtool', 'restore', dir, backup, '--yes']);
      expect(await storedIn(dir)).toBe(await storedIn(source));
    },
  );

  test('copies to and from a URL, and refuses a handle that the tables cannot hold', async () => {
    const { sql_url, sql_login, sql_passwd = '' } = (await newDatabase(engine)).settings;
    const url = `${sql_url}${sql_url.includes('?') ? '&' : '?'}user=${sql_login}&password=${sql_passwd}`;
    const [{ dir }, cwd] = [await makeServer(), scratchFolder()];
    await succeeds(['dbtool', 'create-tables', url], { cwd });
    await storeLines(dir, '{"handle":"12345/empty","values":[]}');
    expect((await hdl(['dbtool', 'copy', dir, url], { cwd })).stderr).toContain('12345/empty has no values');
    const { dir: large } = await makeServer();
    await storeLines(large, manyRecords(1200) + recordLine('12345/é😀', 'https://example.org/'));
    await succeeds(['dbtool', 'copy', large, url], { cwd });
    await succeeds(['dbtool', 'copy', url, dir, '--replace', '--yes'], { cwd });
    expect(await storedIn(dir)).toBe(await storedIn(large));
  });
});

test('create-tables prints statements without a database, and refuses the built-in store', async () => {
  expect((await hdl(['dbtool', 'create-tables', '--print', 'mysql'])).stdout).toMatch(
    /create table .*handles[^;]*varbinary/is,
  );
  expect(await hdl(['dbtool', 'create-tables', source])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('storage_type'),
  });
});
