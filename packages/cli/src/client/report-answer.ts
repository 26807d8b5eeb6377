import { expectReply, type ServerResponse, summarizeAnswer } from '@hdl/client';
import { errorLine, printable, ResponseCode, responseCodeOf, valueLine, valueToJson } from '@hdl/core';
import { colour, printLines } from '../terminal.ts';
import { valueTable } from './value-table.ts';
import { type CommandFlags, isForPerson } from './with-resolver.ts';

/** Prints a server's answer and sets the exit status. Gives the result for `--json`, in the form of the REST API. */
export async function reportAnswer(handle: string, answer: ServerResponse, flags: CommandFlags): Promise<object> {
  const { reply } = answer;
  const responseCode = responseCodeOf(reply);
  const values = reply.kind === 'values' ? reply.values : undefined;
  const message = reply.kind === 'refusal' ? reply.message : '';
  if (responseCode !== ResponseCode.success) process.exitCode = 1;

  if (isForPerson(flags)) await showToPerson(handle, answer);
  else if (!flags.json && responseCode === ResponseCode.success) {
    const valueLines = values ? [...values.map((value) => `   ${valueLine(value)}`), ''] : [];
    await printLines(['', 'Got Response: ', summarizeAnswer(answer), ...valueLines]);
  } else if (!flags.json) await printLines(['', 'Got Error: ', errorLine({ code: responseCode, message })]);
  return { responseCode, handle, ...(message && { message }), ...(values && { values: values.map(valueToJson) }) };
}

async function showToPerson(handle: string, { reply }: ServerResponse): Promise<void> {
  const success = expectReply(reply, 'values', 'created', 'done');
  if (success.kind !== 'values') return printLines([`Created ${handle}`]);
  console.log(`${colour.bold(printable(handle))}\n${valueTable(success.values, process.stdout.columns || 80)}`);
}
