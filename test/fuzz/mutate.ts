import { createCipheriv } from 'node:crypto';
import { HdlError } from '@hdl/core';

export const MAX_INPUT_BYTES = 1 << 18;
const MAX_CORPUS = 2000;
const NUMBERS = [0, 1, 2, 0x7f, 0x80, 0xff, 0x100, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff];
const WORDS = [
  ...'{}[]()<>"\'\\/&;:,=%$*+?|^-. \t\r\n\0\ufeff',
  ...['null', 'true', '[]', '{}', '""', '-1', '1e999', '0.5', '4294967296', '99999999999999999999'],
  ...['__proto__', 'constructor', '\\ud800', '%ff', '&#x110000;', '&#xd800;', '<![CDATA[', '<!--', '<!DOCTYPE', '<?'],
].map((word) => Buffer.from(word));
const TOKEN = /"[^"\n]*"|\w+/g;

/** The same numbers from 0 to below 1 for the same seed, with no cycle however long the run. */
function keyStream(seed) {
  const cipher = createCipheriv('aes-128-ctr', String(seed).padStart(16, '0'), Buffer.alloc(16));
  return () => cipher.update(Buffer.alloc(4)).readUInt32BE() / 2 ** 32;
}

/** Gives a function that changes an input in one to four places. */
function mutator(random, corpus) {
  const below = (bound) => Math.floor(random() * bound);
  const pick = (items) => items[below(items.length)];
  const splice = (bytes, at, length, ...parts) =>
    Buffer.concat([bytes.subarray(0, at), ...parts, bytes.subarray(at + length)]);
  const pieceOf = (bytes, at = below(bytes.length)) => bytes.subarray(at, at + 1 + below(pick([4, 16, 200])));
  const numberOf = (length) => Buffer.from(pick(NUMBERS).toString(16).padStart(8, '0'), 'hex').subarray(-length);
  const tokenIn = (bytes) => pick([...bytes.toString('latin1', 0, 4096).matchAll(TOKEN)]) ?? { 0: '', index: 0 };
  const changes = [
    (bytes, at) => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << below(8)))),
    (bytes, at) => splice(bytes, at, 1, Buffer.of(below(256))),
    (bytes, at, length = pick([1, 2, 4])) => splice(bytes, at, length, numberOf(length)),
    (bytes, at) => splice(bytes, at, below(2), pick(WORDS)),
    (bytes, at) => splice(bytes, at, pieceOf(bytes, at).length),
    (bytes, at) => splice(bytes, at, below(8), pieceOf(pick(corpus))),
    (bytes, at) => (random() < 0.3 ? bytes.subarray(0, at) : bytes),
    (bytes, _, token = tokenIn(bytes)) => splice(bytes, token.index, token[0].length, pick(WORDS)),
    (bytes, _, token = tokenIn(bytes)) =>
      splice(bytes, token.index, token[0].length, Buffer.from(tokenIn(pick(corpus))[0], 'latin1')),
    // Long runs find deep recursion and quadratic loops.
    (bytes, at, piece = pick([pieceOf(bytes, at), pick(WORDS)])) =>
      splice(
        bytes,
        at,
        0,
        Buffer.alloc(piece.length * (random() < 0.01 ? 100_000 : below(8)), piece.length ? piece : 0),
      ),
  ];
  return (input) => {
    let bytes = input;
    for (let n = pick([1, 1, 2, 4]); n > 0; n--)
      bytes = pick(changes)(bytes, below(bytes.length)).subarray(0, MAX_INPUT_BYTES);
    return bytes;
  };
}

/** Gives each reader's complaint without its particulars. Any error but an `HdlError` is thrown on. */
export async function outcomeOf({ readers }, input) {
  const outcomes = [];
  for (const read of readers) {
    try {
      await read(input);
      outcomes.push('read');
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      outcomes.push(error.message.slice(0, 60).replace(/["'<].*|\d+/gs, ''));
    }
  }
  return outcomes.join();
}

/** Yields each input before it is tried. One that has a new outcome is kept, to be changed further. */
export async function* fuzz(target, seed) {
  const random = keyStream(seed);
  const corpus = [...target.seeds];
  const mutate = mutator(random, corpus);
  const outcomes = new Set();
  for (;;) {
    const parents = random() < 0.5 ? target.seeds : corpus;
    const input = mutate(parents[Math.floor(random() * parents.length)]);
    yield input;
    const outcome = await outcomeOf(target, input);
    if (outcomes.has(outcome) || corpus.length >= MAX_CORPUS || input.length > 8192) continue;
    outcomes.add(outcome);
    corpus.push(input);
  }
}
