// Prints the bytes on disk per handle in each back end, after creating handles through a server. Needs a build.
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { hasMariadb, startMariadb, startPostgresql } from './databases.js';
import { createHandles, makeService, seedDatabase, startService } from './services.js';

const HANDLES = Number(process.argv[2] ?? 20_000);

async function fill(dir) {
  const stop = await startService(dir);
  const { length } = await createHandles(dir, HANDLES);
  await stop();
  if (length !== HANDLES) throw new Error(`Only ${length} handles were created.`);
}

function report(engine, tables) {
  const perHandle = (isLog) => {
    const chosen = tables.filter(({ name }) => name.startsWith('hdl_') === isLog);
    return Math.round(chosen.reduce((sum, { bytes }) => sum + Number(bytes), 0) / HANDLES);
  };
  console.log(`${engine}: ${perHandle(false)} bytes a record, ${perHandle(true)} bytes a log entry`);
}

async function measureSqlite() {
  const dir = await makeService();
  await fill(dir);
  const database = new Database(join(dir, 'handles.sqlite'));
  report('SQLite', database.prepare('SELECT name, pgsize AS bytes FROM dbstat WHERE aggregate = 1').all());
  database.close();
}

async function measureSql(engine, start, sizesOf) {
  const server = await start();
  try {
    const database = await server.createDatabase();
    const dir = await makeService(database.settings);
    await seedDatabase(dir, { log: true });
    await fill(dir);
    report(engine, await sizesOf(database));
  } finally {
    await server.remove();
  }
}

await measureSqlite();
await measureSql('PostgreSQL', startPostgresql, ({ run }) =>
  run('SELECT relname AS name, pg_total_relation_size(relid) AS bytes FROM pg_stat_user_tables'),
);
if (hasMariadb) {
  await measureSql('MariaDB', startMariadb, async ({ run }) => {
    await run('ANALYZE TABLE handles, hdl_changes');
    return run(`SELECT table_name AS name, data_length + index_length AS bytes FROM information_schema.tables
      WHERE table_schema = database()`);
  });
}
