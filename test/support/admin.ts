// Drives the browser admin.
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openPage } from './browser.ts';

/** It would set `window.hacked` if it ever became markup. */
export const HOSTILE = `"'><img src=x onerror=window.hacked=1><script>window.hacked=1</script>&amp;`;

export const upload = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

/** A page that fails its test on an uncaught error, a breach of the policy or a request to another origin. */
export async function openAdmin({ httpPort, dir, prefix }, options = {}) {
  const page = await openPage(options);
  const origin = `https://127.0.0.1:${httpPort}`;
  const [faults, sent] = [[], []];
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (line) => /Content Security Policy|Trusted/.test(line.text()) && faults.push(line.text()));
  page.on('request', (request) => {
    sent.push([request.url(), JSON.stringify(request.headers()), request.postData()].join(' '));
    if (!request.url().replace('blob:', '').startsWith(origin)) faults.push(request.url());
  });
  onTestFinished(async () => {
    const hacked = await page.evaluate(() => window.hacked ?? document.querySelector('body img, body script'));
    await page.close();
    expect([hacked, faults]).toEqual([null, []]);
  });
  await page.goto(`${origin}/admin/`);

  const front = async () => ((await page.locator('dialog').count()) > 0 ? page.locator('dialog').last() : page);
  const field = (label) =>
    page
      .locator('dialog, main:not(:has(dialog), :has(~ dialog))')
      .last()
      .getByLabel(label, { exact: true })
      .locator('visible=true');
  const press = async (name) => (await front()).getByRole('button', { name, exact: true }).first().click();
  const see = (text) => page.getByText(text).locator('visible=true').first().waitFor();
  const closed = () => page.locator('dialog').waitFor({ state: 'detached' });

  async function go(view, parameters = {}) {
    await page.goto(`${origin}/admin/#/${view}?${new URLSearchParams(parameters)}`);
  }

  async function offer({ id = `300:${prefix}/ADMIN`, secret, key = join(dir, 'admpriv.bin'), passphrase = '' } = {}) {
    if ((await page.getByRole('dialog', { name: 'Sign in' }).count()) === 0) await press('Sign in');
    await field('Identity').fill(id);
    await field(secret ? 'Secret' : 'Private key').check();
    if (!secret) await field('Key file').setInputFiles(key);
    await field(secret ? 'Secret key' : 'Passphrase').fill(secret ?? passphrase);
    await press('Sign in');
  }

  async function signIn(as?) {
    await offer(as);
    await page.getByRole('dialog', { name: 'Sign in' }).waitFor({ state: 'detached' });
  }

  async function save(verb = 'Save') {
    await press(verb);
    await closed();
  }

  async function downloaded(button) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(button)]);
    return Buffer.concat(await (await download.createReadStream()).toArray());
  }

  return { page, sent, field, press, see, go, offer, signIn, save, downloaded };
}

export async function signedInAdmin(server, as?, options?) {
  const admin = await openAdmin(server, options);
  await admin.signIn(as);
  return admin;
}

/** The stored values of a handle, or undefined. */
export async function valuesOf({ root }, handle) {
  return (await root('GET', `/api/handles/${encodeURIComponent(handle)}`)).json.values;
}
