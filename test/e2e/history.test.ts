import { beforeAll, describe, expect, test } from 'vitest';
import { hdl } from '../support/hdl.ts';
import { restServer } from '../support/rest.ts';
import { steppingClock } from '../support/servers.ts';
import { grant, urlJson } from '../support/values.ts';

let server, owner, stranger;
// The commands take the present from the system, so the changes are made a while before it.
const clock = steppingClock(Date.now() - 60_000);
const now = () => new Date(clock()).toISOString();
const versionsOf = async (handle) => (await server.root('GET', `/api/history/${handle}`)).json.versions;
const asAdmin = (args, options?) => hdl([...args, ...server.asAdmin], options);

/** A handle that `owner` administers, taken through these URLs. */
async function changed(...urls) {
  const handle = server.freshHandle();
  for (const data of urls) await server.put(handle, [urlJson(data), grant(owner)]);
  return handle;
}

beforeAll(async () => {
  server = await restServer({ clock });
  [owner, stranger] = [await server.makeUser(), await server.makeUser()];
});

describe('hdl history', () => {
  test('prints differences, with hostile text made harmless', async () => {
    const { status, stdout } = await hdl(['history', await changed('one', 'two\x0e\nVersion 0'), ...owner.flags]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Version \d+ {2}\S+Z {2}changed by 300:12345\/ADMIN\n {2}- 1 URL one\n {2}\+ 1 URL two\\u000e\\u000aVersion 0\n/,
    );
    expect(stdout).toContain(`+ 100 HS_ADMIN ${owner.id} (all rights)`);
  });

  test('restores a version as a new change, only when agreed to', async () => {
    const handle = await changed('one', 'two', 'three');
    const { versions } = JSON.parse((await asAdmin(['history', handle, '--json'])).stdout);
    const restore = ['history', handle, '--restore', versions[2].version, ...owner.flags];
    expect([(await hdl(restore, { input: 'n\n' })).status, await server.urlOf(handle)]).toEqual([1, 'three']);
    expect([(await hdl(restore, { input: 'y\n' })).status, await server.urlOf(handle)]).toEqual([0, 'one']);
    expect((await versionsOf(handle))[0]).toMatchObject({ action: 'update', author: owner.id });
  });

  test('brings a deleted handle back, with its secrets on request, and erases history', async () => {
    const user = await server.makeUser();
    await server.root('DELETE', `/api/handles/${user.handle}`);
    const restore = (...flags) => asAdmin(['history', user.handle, '--restore', 'previous', ...flags]);
    expect((await restore('--dry-run')).stdout).toContain('left out: 300 HS_SECKEY');
    const restored = await restore('--yes', '--with-access');
    expect([restored.status, restored.stdout]).toEqual([0, '  + 300 HS_SECKEY (hidden)  [permissions 1100]\n']);
    expect((await user.send('GET', '/api/sessions/this')).json.authenticated).toBe(true);
    expect((await asAdmin(['history', user.handle, '--erase', '--yes'])).stdout).toContain('Erased 3 versions');
    expect(await versionsOf(user.handle)).toEqual([]);
  });

  test('fails for a stranger, and for a version that is none', async () => {
    const handle = await changed('one');
    expect(await hdl(['history', handle, ...stranger.flags])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('Error(400)'),
    });
    expect((await asAdmin(['history', handle, '--restore', 'last'])).status).toBe(2);
  });
});

describe('hdl undo', () => {
  test('fails for a change that the identity may not take back, and for a time that is none', async () => {
    const deleted = await changed('start');
    const from = now();
    await owner.send('DELETE', `/api/handles/${deleted}`);
    expect(await hdl(['undo', '--by', owner.id, '--from', from, '--yes', ...owner.flags])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`refused ${deleted}`),
    });
    expect((await asAdmin(['undo', '--by', owner.id, '--from', 'noon'])).status).toBe(2);
  });

  test('previews, asks, and deletes a mistaken batch of several pages', async () => {
    const from = now();
    const handles = [];
    for (let n = 0; n < 120; n++) handles.push(await server.put(server.freshHandle(), [urlJson('mistake')]));
    const command = ['undo', '--by', '12345/admin', '--from', from];
    expect(JSON.parse((await asAdmin([...command, '--dry-run', '--json'])).stdout).summary).toMatchObject({
      undone: 120,
      deleted: 120,
    });
    expect((await asAdmin([...command, '--prefix', '1234', '--yes'])).stderr).toContain('no change by that identity');
    const declined = await asAdmin(command);
    expect([declined.status, await server.urlOf(handles[0])]).toEqual([1, 'mistake']);
    expect(declined.stderr).toContain('Would undo the changes to 120 handles, deleting 120.');
    expect((await asAdmin(command, { input: 'yes\n' })).stdout.match(/^delete /gm)).toHaveLength(120);
    expect([await server.urlOf(handles[0]), await server.urlOf(handles[119])]).toEqual([undefined, undefined]);
  });
});
