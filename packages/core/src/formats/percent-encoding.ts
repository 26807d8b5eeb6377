function encoder(unsafe: RegExp): (text: string) => string {
  const escapeBytes = (run: string): string =>
    encodeURIComponent(run.toWellFormed()).replace(
      /[!'()~]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
    );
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
