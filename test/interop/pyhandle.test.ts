// pyhandle as a black box. These run where PYHANDLE_HOME names a folder that holds the package.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import { beforeAll, describe, expect, test } from 'vitest';
import { launch } from '../support/hdl.ts';
import { restServer } from '../support/rest.ts';

const { PYHANDLE_HOME, PYHANDLE_PYTHON = '/usr/bin/python3' } = process.env;

const PREAMBLE = `
import json, sys
from pyhandle.client.resthandleclient import RESTHandleClient
from pyhandle.clientcredentials import PIDClientCredentials
client = RESTHandleClient.instantiate_with_credentials(PIDClientCredentials(**json.loads(sys.argv[1])))
def failure(work):
    try: work()
    except Exception as error: return type(error).__name__
`;

const LIFE_OF_A_HANDLE = `
handle = client.register_handle('12345/py', 'https://example.org/a', checksum='abc', NOTE='é')
seen = [client.retrieve_handle_record(handle)['NOTE'], failure(lambda: client.register_handle(handle, 'x'))]
client.modify_handle_value(handle, URL='https://example.org/b', EMAIL='desk@example.org')
client.delete_handle_value(handle, 'CHECKSUM')
record = client.retrieve_handle_record(handle)
client.delete_handle(handle)
print(json.dumps([*seen, record['URL'], sorted(record), client.retrieve_handle_record(handle)]))
`;

describe.skipIf(!PYHANDLE_HOME)('pyhandle', () => {
  let server;
  const logins = {};

  async function run(script, login) {
    const credentials = {
      client: 'rest',
      handle_server_url: `https://127.0.0.1:${server.httpPort}`,
      prefix: '12345',
      HTTPS_verify: false,
      ...login,
    };
    const env = {
      PYTHONPATH: PYHANDLE_HOME,
      PYTHONDONTWRITEBYTECODE: '1',
      no_proxy: '*',
      REQUESTS_CA_BUNDLE: '',
      CURL_CA_BUNDLE: '',
    };
    const { stdout, stderr, status } = await launch(
      PYHANDLE_PYTHON,
      ['-W', 'ignore', '-c', PREAMBLE + script, JSON.stringify(credentials)],
      { env },
    ).ended;
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  beforeAll(async () => {
    server = await restServer({ serverConfig: { server_admins: ['300:12345/ADMIN', '301:12345/ADMIN'] } });
    await server.root('PUT', '/api/handles/12345/ADMIN?index=301', {
      body: { index: 301, type: 'HS_SECKEY', data: 'open sesame' },
    });
    const [private_key, certificate_only] = [join(server.dir, 'client.key'), join(server.dir, 'client.crt')];
    writeFileSync(private_key, server.admin.key.export({ type: 'pkcs8', format: 'pem' }));
    writeFileSync(certificate_only, await selfSignedCertificate(server.admin.key, '300:12345/ADMIN'));
    logins['a secret key'] = { username: '301:12345/ADMIN', password: 'open sesame' };
    logins['a client certificate'] = { private_key, certificate_only };
  });

  test.each(['a secret key', 'a client certificate'])('registers, modifies and deletes by %s', async (kind) => {
    const types = ['EMAIL', 'HS_ADMIN', 'NOTE', 'URL'];
    expect(await run(LIFE_OF_A_HANDLE, logins[kind])).toEqual([
      'é',
      'HandleAlreadyExistsException',
      'https://example.org/b',
      types,
      null,
    ]);
  });

  test('searches with its handle login or with a search account', async () => {
    await server.put('12345/found', [
      { index: 1, type: 'URL', data: 'https://example.org/x' },
      { index: 2, type: 'CHECKSUM', data: 'y' },
    ]);
    writeFileSync(join(server.dir, 'realm.properties'), 'finder: finders secret, handle-search\n');
    const search = "client.search_handle(URL='*example.org*', CHECKSUM='y')";
    const account = (password) => ({
      ...logins['a client certificate'],
      reverselookup_username: 'finder',
      reverselookup_password: password,
    });
    for (const login of [logins['a secret key'], account('finders secret')]) {
      expect(await run(`print(json.dumps(${search}))`, login)).toEqual(['12345/found']);
    }
    expect(await run(`print(json.dumps(failure(lambda: ${search})))`, account('guess'))).toBe('ReverseLookupException');
  });
});
