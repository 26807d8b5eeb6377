import type { Writable } from 'node:stream';

/** Writes the parts no faster than the other side reads them, and stops if it goes away. */
export async function writeParts(parts: AsyncIterable<Buffer>, output: Writable): Promise<void> {
  for await (const part of parts) {
    if (output.destroyed) return;
    if (output.write(part)) continue;
    await new Promise<void>((resume) => {
      const done = (): void => {
        output.off('drain', done).off('close', done);
        resume();
      };
      output.on('drain', done).on('close', done);
    });
  }
}

/** What Node keeps for each chunk besides its bytes. A sender chooses how small the chunks are. */
export const CHUNK_OVERHEAD_BYTES = 256;
