import 'reflect-metadata';
import { KeyObject, webcrypto } from 'node:crypto';
import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSqlTables } from '@hdl/storage';
import { SubjectAlternativeNameExtension, X509CertificateGenerator } from '@peculiar/x509';
import { expect, test } from 'vitest';
import { configOf } from '../support/config.ts';
import { scratchFolder } from '../support/hdl.ts';
import { describeOnEachDatabase, ownDatabaseServer, sqlKeys } from '../support/stores.ts';

const SIGNING = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };

/** Writes NAME.pem, NAME.key and NAME.pk8, for a certificate that fits 127.0.0.1 but not localhost. */
async function writeCertificate(folder, name) {
  const keys = await webcrypto.subtle.generateKey(SIGNING, true, ['sign', 'verify']);
  const extensions = [new SubjectAlternativeNameExtension([{ type: 'ip', value: '127.0.0.1' }])];
  const options = { name: `CN=${name}`, signingAlgorithm: SIGNING, keys, extensions };
  writeFileSync(
    join(folder, `${name}.pem`),
    (await X509CertificateGenerator.createSelfSigned(options)).toString('pem'),
  );
  const key = KeyObject.from(keys.privateKey);
  writeFileSync(join(folder, `${name}.key`), key.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600 });
  writeFileSync(join(folder, `${name}.pk8`), key.export({ type: 'pkcs8', format: 'der' }));
}

/** Each gives a database that lets in only those who show client.pem over TLS. */
const demandingTls = {
  async PostgreSQL(files) {
    const server = await ownDatabaseServer('PostgreSQL');
    const database = await server.createDatabase();
    const data = join(server.folder, 'data');
    const { uid, gid } = statSync(data);
    for (const path of [files, join(files, 'server.key')]) chownSync(path, uid, gid);
    const settings = `ssl = on\nssl_cert_file = '${files}/server.pem'\nssl_key_file = '${files}/server.key'
      ssl_ca_file = '${files}/client.pem'\n`;
    await server.stop();
    writeFileSync(join(data, 'postgresql.conf'), settings, { flag: 'a' });
    const logins = 'local all all trust\nhostssl all all 127.0.0.1/32 password clientcert=verify-ca\n';
    writeFileSync(join(data, 'pg_hba.conf'), logins);
    await server.start();
    return database;
  },
  async MariaDB(files) {
    const flags = [`--ssl-cert=${files}/server.pem`, `--ssl-key=${files}/server.key`, `--ssl-ca=${files}/client.pem`];
    const server = await ownDatabaseServer('MariaDB', { flags });
    const database = await server.createDatabase();
    await database.run(`ALTER USER ${database.settings.sql_login}@'127.0.0.1' REQUIRE X509`);
    return database;
  },
};

describeOnEachDatabase('TLS', (engine) => {
  test('checks as much as the URL asks, and shows a client certificate', async () => {
    const files = scratchFolder();
    for (const name of ['server', 'client']) await writeCertificate(files, name);
    const database = await demandingTls[engine](files);
    const client = 'sslcert=client.pem&sslkey=client.pk8';
    const cases = [
      ['127.0.0.1', `sslmode=prefer&${client}`, true],
      ['127.0.0.1', 'sslmode=require&sslcert=client.pem&sslkey=client.key', true],
      ['127.0.0.1', `sslmode=verify-full&sslrootcert=server.pem&${client}`, true],
      ['localhost', `sslmode=verify-ca&sslrootcert=server.pem&${client}`, true],
      ['localhost', `sslmode=verify-full&sslrootcert=server.pem&${client}`, false],
      ['127.0.0.1', `sslmode=verify-ca&sslrootcert=client.pem&${client}`, false],
      ['127.0.0.1', `sslmode=verify-full&${client}`, false],
      ['127.0.0.1', 'sslmode=require', false],
      ['127.0.0.1', `sslmode=disable&${client}`, false],
    ];
    for (const [host, options, connects] of cases) {
      const config = configOf(
        sqlKeys(database, { sql_url: `${database.url.replace('127.0.0.1', host)}?${options}` }),
        files,
      );
      const outcome = await createSqlTables(config, { log: false }).then(
        () => 'connected',
        ({ message }) => message,
      );
      expect(outcome, `${host} ${options}`).toMatch(connects ? /^connected$/ : /^Cannot connect/);
    }
  });
});
