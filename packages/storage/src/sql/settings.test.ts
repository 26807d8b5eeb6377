import { HdlError } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configOf } from '../../../../test/support/config.ts';
import { parseDatabaseUrl } from './jdbc-url.ts';
import { formatReferences, parseReferences } from './rows.ts';
import { countParameters, numberParameters } from './statements.ts';

const read = (sql_settings) => configOf({ storage_type: 'SQL', sql_settings }, '.');

test.each([
  ['jdbc:postgresql:db', 'localhost:5432 db prefer'],
  ['jdbc:postgresql://[::1]:6,b/d%20b?ssl=true', '::1:6,b:5432 d b verify-full'],
  ['jdbc:postgresql://a/db?ssl&sslfactory=org.postgresql.ssl.NonValidatingFactory', 'a:5432 db require'],
  ['jdbc:postgresql://a/db?ssl=true&sslmode=verify-ca', 'a:5432 db verify-ca'],
  ['postgres://u:p@a/db', 'a:5432 db prefer'],
  ['jdbc:mysql://a/db?autoReconnect=true&useSSL=false', 'a:3306 db disable'],
  ['jdbc:mysql:loadbalance://a,b:1/db?requireSSL=true', 'a:3306,b:1 db require'],
  ['jdbc:mysql://a/db?useSSL=true&verifyServerCertificate=true', 'a:3306 db verify-ca'],
  ['jdbc:mysql://address=(host=a)(port=2)/db?sslMode=VERIFY_IDENTITY', 'a:2 db verify-full'],
  ['jdbc:mariadb://a/db', 'a:3306 db disable'],
  ['jdbc:mariadb:sequential://a/db?useSsl=true', 'a:3306 db verify-full'],
  ['jdbc:mariadb://a/db?useSsl=true&trustServerCertificate=true', 'a:3306 db require'],
])('reads %s', (text, expected) => {
  const { hosts, database, tls } = parseDatabaseUrl(text);
  expect(`${hosts.map(({ host, port }) => `${host}:${port}`)} ${database} ${tls}`).toBe(expected);
});

test('the account in the URL wins, even with an empty password', () => {
  const config = read({ sql_url: 'jdbc:mysql://a/db?user=root&password=', sql_login: 'x', sql_passwd: 'y' });
  expect(config).toMatchObject({ user: 'root', password: '' });
});

test.each([
  [{ sql_url: 'jdbc:oracle:thin:scott/hunter2@a:1521:db' }, /"oracle".*storage module/],
  [{ sql_url: 'jdbc:sqlserver://a;password=hunter2' }, /"sqlserver"/],
  [{ sql_url: 'jdbc:postgres://a/db' }, /Did you mean jdbc:postgresql:\?/],
  [{ sql_url: 'jdbc:mysql://a:99999/db?password=hunter2' }, /NAME:PORT/],
  [{ sql_url: 'jdbc:mysql://a/db?sslMode=verify' }, /sslmode "verify"/],
  [{ sql_url: 'jdbc:mysql://a/db?trustCertificateKeyStoreUrl=file:x' }, /Java key store/],
  [{ sql_url: 'jdbc:mysql://YOUR_HOST/db' }, /placeholder YOUR_HOST/],
  [{ sql_url: 'jdbc:mysql://a/db', get_handle_stmt: "select '?'" }, /must have 1 "\?".* has 0/],
  [{}, /must give an "sql_url"/],
])('refuses %o', (settings, complaint) => {
  expect(() => read(settings)).toThrow(complaint);
  expect(() => read(settings)).not.toThrow('hunter2');
});

test('only HdlError comes out of a URL', () => {
  const parts = fc.constantFrom(
    'jdbc:',
    'mysql:',
    'postgresql:',
    '//',
    '/',
    '?',
    '&',
    '=',
    '%',
    '@',
    ':',
    ',',
    '[',
    'a',
  );
  fc.assert(
    fc.property(fc.string({ unit: parts }), (text) => {
      try {
        parseDatabaseUrl(`jdbc:mysql:${text}`);
      } catch (error) {
        expect(error).toBeInstanceOf(HdlError);
      }
    }),
  );
});

test('a question mark in a string, a name or a comment is no parameter', () => {
  const sql = `select '?''?', E'\\'?', "?", $x$?$x$, j ?? 'k' /* ? */ where a = ? -- ?\n and b = ?`;
  expect(numberParameters(sql)).toBe(
    sql
      .replace('??', '?')
      .replace('a = ?', 'a = $1')
      .replace('b = ?', () => 'b = $2'),
  );
  expect(countParameters("select 'a\\'?', `?` # ?\n where a = ?", 'mysql')).toBe(1);
});

test('references are written as Handle.Net writes them', () => {
  const references = [
    { index: 300, handle: '12345/a:b' },
    { index: 2, handle: '12345/tab\t\\%é😀' },
  ];
  expect(formatReferences(references)).toBe('300:12345/a:b%00092:12345/tab\\t\\\\%0025%00E9%D83D%DE00');
  expect(parseReferences('x:1/\\q%4')).toEqual([{ index: 0, handle: '1/q%4' }]);
  const reference = fc.record({ index: fc.nat(), handle: fc.string({ unit: 'binary' }) });
  fc.assert(
    fc.property(fc.array(reference), (list) => void expect(parseReferences(formatReferences(list))).toEqual(list)),
  );
});
