const PROXY_URL =
  /^(?:https?:\/\/[^/]+|(?:hdl\.handle\.net|(?:dx\.|www\.)?doi\.org))\/+(?:api\/handles\/|(?:xmlui\/|jspui\/)?handle\/(?=[^/]+\/))?([^?#]*)/i;
const URI_SCHEME = /^(?:hdl:(?:\/\/)?|info:(?:hdl|doi)\/|urn:(?:hdl|doi):)\s*/i;
/** As printed in citations, where nothing is percent-encoded. */
const DOI_LABEL = /^doi:\s*/i;

/** The handle in `hdl:12345/x`, `doi:10.1000/x` or a proxy's URL. Anything else is a handle as it stands. */
export function handleFromPasted(text: string): string {
  const pasted = text.trim().replace(/^<(.*)>$/, '$1');
  const path = PROXY_URL.exec(pasted)?.[1];
  if (path !== undefined) return percentDecode(path).replace(URI_SCHEME, '').replace(DOI_LABEL, '');
  if (URI_SCHEME.test(pasted)) return percentDecode(pasted.replace(URI_SCHEME, ''));
  if (!DOI_LABEL.test(pasted)) return text;
  const doi = pasted.replace(DOI_LABEL, '');
  return PROXY_URL.test(doi) ? handleFromPasted(doi) : doi;
}

/** A broken escape stays as it is. */
function percentDecode(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}
