/** For bytes that are kept. A small Buffer is a view of a shared 8 KB pool or of a network read, and holds all of that. */
export function ownCopy(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
