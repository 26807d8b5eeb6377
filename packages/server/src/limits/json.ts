import { MalformedError } from '@hdl/core';

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = [...'"\\,[{'].map((mark) => mark.charCodeAt(0));

/** Parsing a megabyte of brackets would hold up the server for half a second. */
export function checkJsonParts(text: string, most: number): void {
  if (text.length <= most) return;
  let parts = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const mark = text.charCodeAt(at);
    if (mark === QUOTE) inString = !inString;
    else if (mark === BACKSLASH) at++;
    else if (!inString && (mark === COMMA || mark === BRACKET || mark === BRACE) && ++parts > most) {
      throw new MalformedError(`The JSON has more than ${most} lists, objects and members.`);
    }
  }
}
