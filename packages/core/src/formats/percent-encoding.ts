function encoder(unsafe: RegExp): (text: string) => string {
  const escapeBytes = (run: string): string => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&');
  return (text) => text.replace(unsafe, escapeBytes);
}

/** Leaves a URL's own punctuation and escapes alone. */
export const encodeUrl = encoder(/[^\w\-.~!$()*,:@/;=+&'?#[\]%]+/g);
export const encodePath = encoder(/[^\w\-.~!$()*,:@/;=]+/g);
export const encodeComponent = encoder(/[^\w\-.*]+/g);

/** A broken escape stays as it is. */
export function decodeEscapes(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}
