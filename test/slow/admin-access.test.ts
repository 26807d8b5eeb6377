import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { openAdmin, signedInAdmin, upload, valuesOf } from '../support/admin.ts';
import { fixture } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { restServer } from '../support/rest.ts';
import { launchServer } from '../support/servers.ts';
import { urlJson } from '../support/values.ts';

let server;
beforeAll(async () => {
  server = await restServer({ start: launchServer });
});

describe.skipIf(lacks('Chromium'))('signing in', () => {
  const keyFile = (name) => fixture('vectors/keys', name);
  const vectors = JSON.parse(readFileSync(fixture('vectors/crypto.json'), 'utf8'));

  test('by a secret that is never sent, across a reload, until signing out', async () => {
    const user = await server.makeUser();
    const admin = await openAdmin(server);
    await admin.offer({ id: user.id, secret: 'wrong' });
    await admin.see('did not accept this secret');
    await admin.signIn(user);
    await admin.page.reload();
    await admin.see(user.id);
    const { id } = JSON.parse(await admin.page.evaluate(() => Object.values(sessionStorage)[0]));
    await admin.press('Sign out');
    await admin.page.getByRole('button', { name: 'Sign in' }).waitFor();
    const headers = { authorization: `Handle sessionId="${id}"` };
    expect((await server.anonymous('GET', '/api/sessions/this', { headers })).status).toBe(403);
    expect(admin.sent.join()).not.toContain(user.secret);
  });

  test.each([
    'v9-rsa2048.scheme4-nonascii.bin',
    'v7-dsa1024.scheme2.bin',
    'v9-rsa2048.priv-encrypted.pem',
    'v9-dsa2048.priv.pem',
  ])('by %s, which stays in the browser', async (file) => {
    const { passphrase } =
      [...vectors.privateKeyFiles, vectors.encryptedPem].find((entry) => entry.file === file) ?? {};
    const data = { format: 'base64', value: readFileSync(keyFile(`${file.split('.')[0]}.pub.bin`), 'base64') };
    const id = `300:${await server.put(server.freshHandle(), [{ index: 300, type: 'HS_PUBKEY', data }])}`;
    const admin = await signedInAdmin(server, { id, key: keyFile(file), passphrase });
    await admin.see(id);
    const proof = JSON.parse(/\{"sessionId.*/.exec(admin.sent.at(-1))[0]);
    expect(Object.keys(proof).sort()).toEqual(['alg', 'cnonce', 'id', 'sessionId', 'signature', 'type']);
    expect(admin.sent).toHaveLength(4);
  });

  test('a file that will not do is explained', async () => {
    const admin = await openAdmin(server);
    await admin.offer({ key: upload('notes.txt', 'hello') });
    await admin.see('not a key in Handle, PEM or JWK form');
    await admin.offer({ key: keyFile('v9-rsa2048.scheme4.bin'), passphrase: 'wrong' });
    await admin.see('passphrase is wrong');
    await admin.offer({ key: keyFile('v9-rsa2048.scheme1.bin') });
    await admin.see('did not accept this key');
  });

  test("no proof goes to a server that lacks the site's key", async () => {
    const admin = await openAdmin(server);
    const { json } = await server.anonymous('GET', '/api/site');
    json.site.servers[0].publicKey.value = JSON.parse(readFileSync(keyFile('v9-rsa2048.pub.jwk'), 'utf8'));
    await admin.page.route('**/api/site', (route) => route.fulfill({ json }));
    await admin.offer();
    await admin.see('could not prove');
    expect(admin.sent.join()).not.toContain('signature');
  });

  test('an edit outlasts the end of its session', async () => {
    const handle = await server.put(server.freshHandle(), [urlJson('https://example.org/old')]);
    const admin = await signedInAdmin(server);
    await admin.go('handle', { handle });
    await admin.press('Edit value 1');
    await admin.field('Data').fill('https://example.org/new');
    const { id } = JSON.parse(await admin.page.evaluate(() => Object.values(sessionStorage)[0]));
    await server.anonymous('DELETE', '/api/sessions/this', { headers: { authorization: `Handle sessionId="${id}"` } });
    await admin.press('Save');
    await admin.field('Identity').waitFor();
    await admin.signIn();
    await admin.save();
    expect((await valuesOf(server, handle))[0].data.value).toBe('https://example.org/new');
  });
});
