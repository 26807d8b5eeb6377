// The ways in which people write a handle: after a scheme or a label, or as a link.
import { decodeEscapes } from './percent-encoding.ts';

const LEAD_IN =
  /^(?:hdl:(?:\/\/)?|doi:|info:(?:hdl|doi)\/|(urn):(?:hdl|doi|eidr):|https?:\/\/(?:hdl\.handle\.net|(?:dx\.|www\.)?doi\.org)\/)/i;
const LINK =
  /^(?:https?:\/+[^/]+|hdl\.handle\.net|(?:dx\.|www\.)?doi\.org)\/+(?:api\/handles\/|(?:(?:xmlui|jspui|dspace)\/)?handle\/(?=[^/]+\/))?([^?#]*)/i;
/** As printed in citations, where nothing is percent-encoded. */
const DOI_LABEL = /^doi:\s*/i;

/** Takes spaces and control characters, and no others, off both ends. */
export function trimControls(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

/** Takes off one lead-in, such as `hdl:` or a public proxy's address. For text that needs no decoding. */
export function withoutLeadIn(text: string): string {
  const name = trimControls(text);
  const [leadIn, isUrn] = LEAD_IN.exec(name) ?? [];
  if (!leadIn) return name;
  const rest = trimControls(name.slice(leadIn.length));
  return isUrn ? rest.replace(/^([^/:]*):/, '$1/') : rest;
}

/** The handle in `hdl:12345/x`, `doi:10.1000/x` or a link to any proxy. Anything else is a handle as it stands. */
export function handleFromPasted(text: string): string {
  const pasted = text.trim().replace(/^<(.*)>$/, '$1');
  const unlabelled = pasted.replace(DOI_LABEL, '');
  const path = LINK.exec(unlabelled)?.[1];
  if (path !== undefined) return withoutLeadIn(decodeEscapes(path));
  if (unlabelled !== pasted) return unlabelled;
  return LEAD_IN.test(pasted) ? decodeEscapes(withoutLeadIn(pasted)) : text;
}
