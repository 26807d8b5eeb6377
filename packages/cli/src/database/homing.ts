import { HdlError, type HomeRequest, printable, toPrefixHandle, UsageError } from '@hdl/core';
import type { OfflineWriter } from '@hdl/dbtool';

/** Gives a sentence that says what happened. */
export async function setHomed(writer: OfflineWriter, request: HomeRequest): Promise<string> {
  const applied = await writer.setHomed(request);
  if (applied.kind === 'refusal') throw new UsageError(`"${request.handle}" is no prefix. ${applied.message}`);
  const prefix = printable(toPrefixHandle(request.handle));
  if (request.kind === 'home') return `${prefix} ${applied.kind === 'written' ? 'is now' : 'was already'} homed.`;
  if (applied.kind === 'written') return `${prefix} is no longer homed.`;
  throw new HdlError('NOT_HOMED', `${prefix} is not homed.`, { remedy: '"hdl dblist -p" lists the homed prefixes.' });
}
