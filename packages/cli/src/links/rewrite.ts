import { type Rewrite, Rewriter, UndoFile, UrlMove } from '@hdl/batch/rewrite';
import { Listing } from '@hdl/client/listing';
import { printable, toBarePrefix } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { type IdentityFlagValues, requiredCredentials } from '../client/identity.ts';
import { openResolver } from '../client/with-resolver.ts';
import { quoted, say } from '../terminal/messages.ts';
import { JsonReport, printLines } from '../terminal/output.ts';
import { showProgress } from '../terminal/progress.ts';
import { confirmOrStop } from '../terminal/questions.ts';

interface RewriteFlags extends IdentityFlagValues {
  readonly site?: string | undefined;
  readonly 'config-dir'?: string | undefined;
  readonly from: string;
  readonly to: string;
  readonly 'dry-run': boolean;
  readonly 'undo-file'?: string | undefined;
  readonly yes: boolean;
  readonly json?: boolean | undefined;
}

interface Tally {
  handlesRead: number;
  handlesChanged: number;
  urlsChanged: number;
  problems: number;
}

type Groups = AsyncIterable<readonly Rewrite[]>;

const EXAMPLES_SHOWN = 5;

/** Tells whether every matching URL was, or would be, rewritten. */
export async function rewriteUrls(prefix: string, flags: RewriteFlags): Promise<boolean> {
  const move = new UrlMove(flags.from, flags.to);
  const credentials = await requiredCredentials(flags);
  const resolver = await openResolver(flags);
  const undo = undoFileFor(prefix, credentials, flags);
  let listing: Listing | undefined;
  try {
    listing = await Listing.of(prefix, resolver, credentials);
    const rewriter = new Rewriter(resolver, credentials, move);
    const dryRun = flags['dry-run'];
    if (!dryRun && !flags.yes) await askFirst(rewriter.preview(listing), listing.count);
    const report = flags.json ? new JsonReport('handles') : undefined;
    const groups = dryRun ? rewriter.preview(listing) : rewriter.apply(listing, undo);
    const tally = await follow(groups, listing.count, (rewrites) => (report ? report.add(rewrites) : print(rewrites)));
    await report?.end({ ...tally, dryRun, undoFile: undo.path });
    say(`${dryRun ? 'Would change' : 'Changed'} ${describe(tally)}.`);
    if (tally.problems > 0) say(`Left alone because of a problem: ${tally.problems}.`);
    return tally.problems === 0;
  } finally {
    resolver.close();
    await listing?.close();
    undo.close();
    if (undo.path) say(`To reverse this, run: ${undoCommand(undo.path, flags)}`);
  }
}

function undoFileFor(prefix: string, { index, handle }: Credentials, flags: RewriteFlags): UndoFile {
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const path = flags['undo-file'] ?? `undo-${toBarePrefix(prefix).replace(/[^\w.-]/g, '_')}-${time}.batch`;
  return new UndoFile(path, flags.key ? { index, handle, keyFile: flags.key } : undefined);
}

function undoCommand(path: string, flags: RewriteFlags): string {
  const names = [
    'site',
    'config-dir',
    'passphrase-file',
    ...(flags.key ? [] : (['id', 'secret-file'] as const)),
  ] as const;
  const words = [path, ...names.flatMap((name) => (flags[name] ? [`--${name}`, flags[name]] : []))];
  return `hdl genericbatch ${words.map(quoted).join(' ')}`;
}

/** Shows progress, counts, and hands on the handles that there is something to say about. */
async function follow(groups: Groups, total: number, take: (rewrites: Rewrite[]) => unknown): Promise<Tally> {
  const tally = { handlesRead: 0, handlesChanged: 0, urlsChanged: 0, problems: 0 };
  const progress = showProgress('Handles', total);
  try {
    for await (const group of groups) {
      const notable = group.filter(({ changes, problems }) => changes.length + problems.length > 0);
      tally.handlesRead += group.length;
      for (const { changes, problems } of notable) {
        if (changes.length > 0) tally.handlesChanged++;
        tally.urlsChanged += changes.length;
        tally.problems += problems.length;
      }
      if (notable.length > 0 && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
      await take(notable.map(({ handle, changes, problems }) => ({ handle, changes, problems })));
      progress.update(tally.handlesRead, `${tally.urlsChanged} URLs match`);
    }
  } finally {
    progress.stop();
  }
  return tally;
}

function changeLines({ handle, changes }: Rewrite): string[] {
  return changes.map(({ index, from, to }) => `${printable(handle)} [${index}] ${printable(from)} -> ${printable(to)}`);
}

function print(rewrites: readonly Rewrite[]): Promise<void> {
  for (const { handle, problems } of rewrites) for (const problem of problems) say(`Left alone: ${handle}: ${problem}`);
  return printLines(rewrites.flatMap(changeLines));
}

function describe({ urlsChanged, handlesChanged, handlesRead }: Tally): string {
  return `${urlsChanged} ${urlsChanged === 1 ? 'URL' : 'URLs'} in ${handlesChanged} of ${handlesRead} handles`;
}

async function askFirst(preview: Groups, total: number): Promise<void> {
  let examples: string[] = [];
  const tally = await follow(preview, total, (rewrites) => {
    if (examples.length < EXAMPLES_SHOWN) examples = [...examples, ...rewrites.flatMap(changeLines)];
  });
  if (tally.urlsChanged === 0) return;
  for (const example of examples.slice(0, EXAMPLES_SHOWN)) say(example);
  if (tally.urlsChanged > EXAMPLES_SHOWN) say('... (--dry-run lists them all)');
  await confirmOrStop(`Change ${describe(tally)}?`, false);
}
