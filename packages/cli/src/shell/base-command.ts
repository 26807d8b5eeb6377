import { codeOf, HdlError, messageOf, printable, UsageError } from '@hdl/core';
import { Command, Errors, Flags } from '@oclif/core';

/** Gives every command the same errors and exit status: 1 failed, 2 wrong usage. */
export abstract class BaseCommand extends Command {
  static override baseFlags = {
    verbose: Flags.boolean({ summary: 'Show more detail, and the stack trace of an error.', helpGroup: 'GLOBAL' }),
  };

  protected override async catch(error: Error): Promise<void> {
    if (error instanceof Errors.ExitError) throw error;
    process.exitCode = error instanceof UsageError || error instanceof Errors.CLIError ? 2 : 1;
    const remedy = error instanceof HdlError ? error.remedy : undefined;
    const lines = `Error: ${messageOf(error)}${remedy ? `\n${remedy}` : ''}`.split(/ ?\n\t?/);
    console.error(lines.map(printable).join('\n'));
    if (this.argv.includes('--verbose')) console.error(error);
    if (this.jsonEnabled()) this.logJson({ error: { code: codeOf(error), message: messageOf(error), remedy } });
  }
}
