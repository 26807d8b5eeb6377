import { BaseCommand } from '../base-command.ts';
import { parsePort, serverAndFileArgs } from '../client/arguments.ts';

export default class Getrootinfo extends BaseCommand {
  static override summary = "Save a root server's record of 0.NA/0.NA.";
  static override description = 'The file has the form of ~/.handle/root_info. No signature is checked.';
  static override examples = ['hdl getrootinfo 127.0.0.1 2641 root_info'];
  static override args = serverAndFileArgs;

  async run(): Promise<void> {
    const { args } = await this.parse(Getrootinfo);
    const { ResponseError } = await import('@hdl/client');
    const { fetchRootInfo } = await import('@hdl/getsiteinfo');
    const { writeOutput } = await import('../filter.ts');
    try {
      writeOutput(args.outfile, await fetchRootInfo(args.host, parsePort(args.port)));
    } catch (error) {
      if (error instanceof ResponseError) error.message = `got response: ${error.message}`;
      throw error;
    }
  }
}
