import { createHash } from 'node:crypto';
import { escapeMarkup } from '@hdl/core/xml';

const STYLE = `
:root { color-scheme: light dark; --page: #fff; --text: #1b2430; --soft: #525d6b; --line: #d5dae1; --panel: #f3f5f8; --accent: #0b5cad; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14181d; --text: #e6eaef; --soft: #a5afbb; --line: #39424d; --panel: #1e242b; --accent: #85bcf5; }
}
* { box-sizing: border-box; }
body { max-width: 60rem; margin: 0 auto; padding: 0 1rem 3rem; background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header { display: flex; justify-content: space-between; align-items: center; padding: 1rem 0; border-bottom: 1px solid var(--line); }
header a:first-child { display: flex; gap: .5rem; align-items: center; color: inherit; font-weight: 600; text-decoration: none; }
h1 { margin: 2rem 0 .75rem; font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 2rem 0 .5rem; font-size: 1.15rem; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
code { font: .95em ui-monospace, monospace; }
aside { margin: 1.25rem 0; padding: .1rem 1rem; border-left: 4px solid var(--accent); background: var(--panel); }
aside h2 { margin-top: 1rem; }
form { max-width: 40rem; margin-top: 1.5rem; }
label[for] { font-weight: 600; }
.field { display: flex; gap: .5rem; margin: .25rem 0 1rem; }
.field > * { padding: .6rem .9rem; border: 1px solid var(--soft); border-radius: .375rem; font: inherit; }
.field input { flex: 1; min-width: 0; background: var(--page); color: inherit; }
.field button { flex: none; border-color: var(--accent); background: var(--accent); color: var(--page); font-weight: 600; cursor: pointer; }
fieldset { margin: 0; padding: 0; border: 0; }
legend, small, th, time, ::placeholder { color: var(--soft); }
legend { padding: 0; }
fieldset label { display: flex; gap: .5rem; align-items: baseline; padding: .3rem 0; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .6rem 1.25rem .6rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th, time, td:first-child { white-space: nowrap; }
td:nth-child(2) { min-width: 11rem; }
td:last-child { padding-right: 0; white-space: pre-wrap; }
dt { margin-top: .75rem; }
dd { margin: 0; }
@media (max-width: 40rem) {
  tr { display: flex; flex-wrap: wrap; gap: 0 .75rem; padding: .6rem 0; border-bottom: 1px solid var(--line); }
  th, td, td:nth-child(2) { min-width: 0; padding: 0; border: 0; }
  td:nth-child(2) { font-weight: 600; }
  td:nth-child(3), th:nth-child(3) { margin-left: auto; }
  td:last-child, th:last-child { flex-basis: 100%; }
}
`;

// No form-action: browsers apply it to the redirect that answers the form, which may lead anywhere.
const NEVER = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'";
const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');
export const BUILT_IN_POLICY = `${NEVER}; img-src 'self'; style-src 'sha256-${STYLE_HASH}'`;
/** An operator's page may look as it likes, but runs no script. */
export const CUSTOM_POLICY = `${NEVER}; img-src * data:; font-src * data:; style-src * 'unsafe-inline'`;

export function layout(title: string, content: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<header><a href="/"><img src="/static/logo.svg" alt="" width="28" height="28">Handle resolver</a><a href="/help.html">Help</a></header>
<main>
${content}
</main>
</body>
</html>
`;
}
