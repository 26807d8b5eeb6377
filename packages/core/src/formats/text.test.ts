import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HdlError } from '../errors.ts';
import { decodeText, isTextFile, MAX_LINE_LENGTH, parseJson, printable, readLines } from './text.ts';

const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

async function linesOf(file, chunkSize, options?) {
  async function* chunks() {
    for (let at = 0; at < file.length; at += chunkSize) yield file.subarray(at, at + chunkSize);
  }
  const lines = [];
  for await (const some of readLines(chunks(), options)) lines.push(...some);
  return lines;
}

test.each(Object.keys(ENCODERS))('%s reads the same with any line ends, however it is cut', async (encoding) => {
  const line = fc.string({ unit: fc.constantFrom(...'ab /:é日😀') }).map((text) => `CREATE 1/${text}`);
  const inputs = [
    fc.array(line, { minLength: 1 }),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 1, max: 50 }),
  ];
  const property = fc.asyncProperty(...inputs, async (lines, end, chunkSize) => {
    const file = ENCODERS[encoding](lines.join(end) + end);
    expect(isTextFile(file)).toBe(true);
    expect(decodeText(file)).toBe(`${lines.join('\n')}\n`);
    expect(await linesOf(file, chunkSize)).toEqual(lines.map((text, n) => ({ number: n + 1, text })));
  });
  await fc.assert(property);
});

test('a legacy code page is named, or read when it is given', async () => {
  const file = Buffer.from('one\nZ\xfcrich \x80 \x93x\x94\nthree', 'latin1');
  expect(() => decodeText(file)).toThrow('Line 2 is not UTF-8');
  expect((await linesOf(file, 5)).map(({ problem }) => !!problem)).toEqual([false, true, false]);
  expect(decodeText(file, { encoding: 'windows-1252' })).toBe('one\nZürich € “x”\nthree');
});

test('a line over the limit is reported, and the next is read', async () => {
  const lines = await linesOf(Buffer.from(`${'x'.repeat(MAX_LINE_LENGTH * 2)}\nnext`), 1 << 20);
  expect(lines).toEqual([
    { number: 1, text: '', problem: expect.stringContaining('longer than') },
    { number: 2, text: 'next' },
  ]);
});

test('a line that never ends is reported as soon as it is over the limit', async () => {
  async function* endless() {
    for (let sent = 0; sent <= MAX_LINE_LENGTH; sent += 1 << 20) yield Buffer.alloc(1 << 20, 'x');
    throw new Error('It was read past the limit.');
  }
  let first: unknown;
  for await ([first] of readLines(endless())) if (first) break;
  expect(first).toEqual({ number: 1, text: '', problem: expect.stringContaining('longer than') });
});

test('the longest line may come in small chunks', async () => {
  const lines = await linesOf(Buffer.alloc(MAX_LINE_LENGTH, 'x'), 32);
  expect(lines.map(({ text }) => text.length)).toEqual([MAX_LINE_LENGTH]);
});

test.each(Object.keys(ENCODERS))('a large file in %s is read whole', (encoding) => {
  const text = `CREATE 1/a\n${'é😀a\n'.repeat(100_000)}${'x'.repeat(200_000)}`;
  expect(decodeText(ENCODERS[encoding](text.replaceAll('\n', '\r\n'))) === text).toBe(true);
});

test('any bytes give text or an HdlError', () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    try {
      return decodeText(Buffer.from(bytes)).isWellFormed();
    } catch (error) {
      return error instanceof HdlError;
    }
  });
  fc.assert(property, { numRuns: 1000 });
});

test('a JSON error gives the place and does not quote the text', () => {
  expect(() => parseJson('{\n "secret": 1,\n}')).toThrow('Line 3, column 1');
  expect(() => parseJson('{"a": secret}')).toThrow(/^This is not valid JSON\.$/);
});

test('control and direction characters become escapes', () => {
  expect(printable('é\x1b[2J\n\u202e')).toBe('é\\u001b[2J\\u000a\\u202e');
});
