import { Flag, formatVersion, type MessageHead } from '@hdl/core';

const FLAG_WORDS: readonly (readonly [number, string])[] = [
  [Flag.certify, 'crt'],
  [Flag.cacheCertify, 'caCrt'],
  [Flag.authoritative, 'auth'],
  [Flag.continuous, "cont'd"],
  [Flag.encrypt, 'encrypt'],
  [Flag.publicOnly, 'noAuth'],
  [Flag.overwrite, 'overwrite'],
  [Flag.mintNewSuffix, 'mintNewSuffix'],
  [Flag.doNotRefer, 'doNotRefer'],
];

/** A message in one line, as Handle.Net's trace shows it. It never holds the data of a value. */
export function summarize(head: MessageHead, subject: string): string {
  const { version, opCode, responseCode, sessionId, flags, expires } = head;
  return [
    `version=${formatVersion(version)}; oc=${opCode}; rc=${responseCode}; snId=${sessionId}`,
    ...FLAG_WORDS.filter(([bit]) => flags & bit).map(([, word]) => word),
    `expires:${javaDate(expires)}`,
    ...(subject ? [subject] : []),
  ].join(' ');
}

/** Such as `Mon Dec 21 19:35:31 UTC 2026`. */
function javaDate(seconds: number): string {
  const [weekday, day, month, year, time] = new Date(seconds * 1000).toUTCString().split(/,? /);
  return `${weekday} ${month} ${day} ${time} UTC ${year}`;
}
