import { type HandleValue, ResponseCode } from '@hdl/core';
import { escapeMarkup } from '@hdl/core/xml';
import { pathOfHandle } from '../encoding.ts';
import { isPrefixOnly, type Problem } from '../problems.ts';
import { anchor, linkIfAddress } from './html.ts';
import { layout } from './layout.ts';
import { suggestFor } from './suggestions.ts';
import { linkToValues, valueRows } from './value-rows.ts';

function form(handle: string, options = ''): string {
  return `<form method="post" action="/" accept-charset="utf-8">
<label for="hdl">Handle</label>
<div class="field"><input id="hdl" name="hdl" value="${escapeMarkup(handle)}" placeholder="prefix/suffix" required
  autocapitalize="off" spellcheck="false"><button type="submit">Resolve</button></div>
${options}</form>`;
}

const OPTIONS = `<fieldset><legend>Options</legend>
<label><input type="checkbox" name="noredirect">Show the values, and do not redirect</label>
<label><input type="checkbox" name="ignore_aliases">Do not follow aliases</label>
<label><input type="checkbox" name="auth">Ask a primary server, not a cache</label>
</fieldset>`;

export const QUERY_PAGE = layout(
  'Resolve a handle',
  `<h1>Resolve a handle</h1>
<p>A handle is a lasting name for something whose address may change. Enter one to go to what it names.</p>
${form('', OPTIONS)}`,
);

export const HELP_PAGE = layout(
  'About handles',
  `<h1>About handles</h1>
<p>A handle such as <code>12345/example</code> has a prefix, which stands for the organization that made it, a slash,
and a suffix. It keeps working when the thing that it names moves, because its owner updates the address behind it.</p>
<h2>Following a handle</h2>
<p>Enter it in <a href="/">the form</a>, or add it to the address of this site: <code>/12345/example</code>.
In an address, write <code>%</code> as <code>%25</code>, <code>#</code> as <code>%23</code>, <code>?</code> as
<code>%3F</code> and a space as <code>%20</code>.</p>
<h2>Options in an address</h2>
<dl>
<dt><code>?noredirect</code></dt><dd>Shows the values of the handle.</dd>
<dt><code>?ignore_aliases</code></dt><dd>Stays with the handle even if it is an alias of another.</dd>
<dt><code>?index=2</code> or <code>?type=URL</code></dt><dd>Uses only those values.</dd>
<dt><code>?urlappend=%2Fpage-2</code></dt><dd>Adds text to the end of the address that the handle leads to.</dd>
<dt><code>?action=showurls</code></dt><dd>Lists all the addresses of the handle.</dd>
<dt><code>?locatt=view:json</code></dt><dd>Picks one of those addresses by an attribute.</dd>
<dt><code>?action=api</code></dt><dd>Gives the values as JSON.</dd>
</dl>
<h2>If a handle is not found</h2>
<p>Compare it with where you found it: links often lose their last characters, or pick up a full stop. If it is right,
tell the organization that published it.</p>`,
);

export function valuesPage(handle: string, values: readonly HandleValue[]): string {
  const table = `<table aria-label="Values">\n${valueRows(values)}\n</table>`;
  return layout(`Handle ${handle}`, `<h1>Handle <bdi>${escapeMarkup(handle)}</bdi></h1>\n${table}`);
}

function advice({ status, code }: Problem, handle: string): string {
  if (code === ResponseCode.valuesNotFound) return `<p>${linkToValues(handle, 'Show all its public values')}</p>`;
  if (status !== 404) return '';
  const suggestion = suggestFor(handle);
  if (suggestion) {
    const question = `<h2>Did you mean ${anchor(pathOfHandle(suggestion.handle), suggestion.handle)}?</h2>`;
    return `<aside>${question}<p>The name that you asked for may have a slip. ${suggestion.reasons.join(' ')}</p></aside>`;
  }
  return isPrefixOnly(handle)
    ? '<aside><p>This is only a prefix. A handle is a prefix, a slash and a suffix.</p></aside>'
    : '';
}

export function problemPage(problem: Problem, defaultContact: string): string {
  const { error, explanation, handle, namespace } = problem;
  const message = namespace?.statusMessage;
  const contact = namespace?.contact ?? defaultContact;
  const parts = [
    `<h1>${error}</h1>`,
    handle && `<p><code><bdi>${escapeMarkup(handle)}</bdi></code></p>`,
    `<p>${escapeMarkup(explanation)}</p>`,
    message && `<aside><p>${escapeMarkup(message)}</p></aside>`,
    handle && advice(problem, handle),
    contact && `<p>Contact: ${linkIfAddress(contact)}</p>`,
    form(handle ?? ''),
  ];
  return layout(handle ? `${error}: ${handle}` : error, parts.filter(Boolean).join('\n'));
}
