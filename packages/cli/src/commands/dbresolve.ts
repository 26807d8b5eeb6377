import { HdlError, readLines } from '@hdl/core';
import { Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { encodingFlag, serverDirArg } from '../flags.ts';

export default class DbResolve extends BaseCommand {
  static override summary = "Show all values of handles straight from a server's store, secret ones included.";
  static override description =
    'Without handles as arguments it reads one from each line of standard input. A handle that does not exist is shown as "null", and makes the exit status 1.';
  static override examples = ['hdl dbresolve ./svr_1 12345/ADMIN', 'hdl dbresolve ./svr_1 < handles.txt'];
  static override args = { dir: serverDirArg };
  static override strict = false;
  static override usage = 'dbresolve [DIR] [HANDLE...]';
  static override flags = { json: Flags.boolean({ summary: 'Give the records as JSON.' }), encoding: encodingFlag };

  async run(): Promise<void> {
    const { args, argv, flags } = await this.parse(DbResolve);
    const { reading } = await import('../database/stores.ts');
    const { printRecord } = await import('../database/listing.ts');
    const { JsonReport } = await import('../json-report.ts');
    const handles = argv.length > 1 ? argv.slice(1).map(String) : pipedHandles(flags.encoding);
    await reading(args.dir, async (store) => {
      const report = flags.json ? new JsonReport('records') : undefined;
      const summary = { found: 0, missing: 0 };
      for await (const handle of handles) summary[(await printRecord(store, handle, report)) ? 'found' : 'missing']++;
      await report?.end(summary);
      if (summary.missing > 0) process.exitCode = 1;
    });
  }
}

async function* pipedHandles(encoding: string | undefined): AsyncGenerator<string> {
  if (process.stdin.isTTY) console.error('Type one handle on each line. End with Ctrl-D.');
  for await (const lines of readLines(process.stdin, { encoding })) {
    for (const { number, text, problem } of lines) {
      if (problem) throw new HdlError('UNREADABLE_TEXT', `Standard input: Line ${number} ${problem}.`);
      if (text.trim() !== '') yield text.trim();
    }
  }
}
