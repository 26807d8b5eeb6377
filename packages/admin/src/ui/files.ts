import { HdlError, MAX_SMALL_FILE_BYTES } from '@hdl/core';

export async function bytesOf(file: File): Promise<Buffer> {
  if (file.size <= MAX_SMALL_FILE_BYTES) return Buffer.from(await file.arrayBuffer());
  throw new HdlError('TOO_LARGE', `${file.name} is larger than ${MAX_SMALL_FILE_BYTES >> 20} MiB.`);
}

export function download(name: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
