import { decodeAdmin, decodeGroup, HdlError, readLines } from '@hdl/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readEntries } from './index.ts';

function readFile(path) {
  if (path === 'my key.bin') return Buffer.of(0, 1, 2);
  throw new HdlError('FILE', 'There is no such file.');
}

async function parse(text, options = {}) {
  const entries = [];
  for await (const some of readEntries(readLines([Buffer.from(text)]), { readFile, ...options })) entries.push(...some);
  return entries;
}

const outline = async (text, options?) =>
  (await parse(text, options)).map((entry) => `${entry.request?.kind ?? entry.kind}@${entry.line}`).join(' ');
const valuesOf = async (lines) => (await parse(`CREATE 1/a\n${lines}`))[0].request.values;
const URL_LINE = '1 URL 86400 1110 UTF8 https://example.org/';

describe('batch files', () => {
  test('every operation has the number of its first line', async () => {
    const text = `AUTHENTICATE SECKEY:300:1/a:b\ns|s\ncreate 1/a\n${URL_LINE}\n \n DELETE 1/a\nREMOVE 1, 2, : 1/a:b
HOME [::1]:2641:tcp\n0.na/1\n0.NA/2\n\nSESSIONSETUP\nOPTIONS:101\nusesession:1\n\nADD 1/a\n${URL_LINE}`;
    expect(await parse(text)).toMatchObject([
      { line: 1, identity: { index: 300, handle: '1/a:b' }, proof: { secret: Buffer.from('s|s') } },
      { line: 3, request: { kind: 'create', handle: '1/a' }, valueLines: [4] },
      { line: 6, request: { kind: 'delete' } },
      { line: 7, request: { kind: 'removeValues', indexes: [1, 2], handle: '1/a:b' } },
      { line: 9, request: { kind: 'home', handle: '0.na/1' }, server: { address: '::1', port: 2641, protocol: 'TCP' } },
      { line: 10, request: { handle: '0.NA/2' } },
      { line: 12, settings: { useSession: true, encrypt: true, certify: false } },
      { line: 16, request: { kind: 'addValues' } },
    ]);
  });

  test('reads each form of data, also when wrapped as the manual prints it', async () => {
    const [admin, file, list, empty, text, json] = await valuesOf(`100 HS_ADMIN 1 1110 ADMIN\n300:110000010000:1/a:b
2 K 1 1100 FILE\nmy key.bin\n3 HS_VLIST 1 1110 LIST 1:1/a;; 2 : 1/b\n4 E 1 1110 UTF8 \n5 T 1 0001 UTF8  a\u2028 b\u00a0 
{"index":6,"type":"J","data":"two\\nlines","ttl":"2030-01-01T00:00:00Z"}`);
    expect(decodeAdmin(admin.data)).toEqual({ index: 300, handle: '1/a:b', rights: 0x083 });
    expect([...file.data]).toEqual([0, 1, 2]);
    expect(decodeGroup(list.data).map(({ handle }) => handle)).toEqual(['1/a', '1/b']);
    expect(empty.data).toHaveLength(0);
    expect(text).toMatchObject({ permissions: 1, data: Buffer.from('a\u2028 b\u00a0') });
    expect(json).toMatchObject({ ttlType: 1, data: Buffer.from('two\nlines') });
  });

  test.each([
    ['x URL 1 1110 UTF8 a', 'index string'],
    ['2147483648 URL 1 1110 UTF8 a', 'index string'],
    ['2 URL 1.5 1110 UTF8 a', 'ttl string'],
    ['2 URL 1 011111111111 UTF8 a', 'permission string'],
    ['2 URL 1 11x0 UTF8 a', 'permission string'],
    ['2 URL 1 1110 HEX 00', "data type string: 'HEX'"],
    ['2 URL 1 1110 UTF8', 'must follow UTF8'],
    ['2\tURL\t1\t1110\tUTF8\ta', 'not tabs'],
    ['2 HS_ADMIN 1 1110 ADMIN 300:11111111111:1/a', 'admin permission string'],
    ['2 HS_ADMIN 1 1110 ADMIN', 'admin index string'],
    ['2 HS_VLIST 1 1110 LIST ;', 'list is empty'],
    ['2 K 1 1110 FILE absent', 'error public key file: absent'],
    ['2 K 1 1110 FILE', 'must follow FILE'],
    [`2 K 1 1110 UTF8 ${'x'.repeat(300_000)}`, 'at most'],
    ['DELETE 1/b', 'no empty line'],
  ])('bad line %# cancels its block and nothing else', async (line, reason) => {
    expect(await parse(`CREATE 1/a\n${URL_LINE}\n${line}\n${URL_LINE}\n\nDELETE 1/c`)).toMatchObject([
      { kind: 'invalid', line: 3, counted: true, reason: expect.stringContaining(reason) },
      { kind: 'write', line: 6 },
    ]);
  });

  test.each([
    [`CRAETE 1/a\n${URL_LINE}\n${URL_LINE}\nDELETE 1/b`, 'invalid@1 delete@4'],
    [`CREATE\n${URL_LINE}\nDELETE 1/b\n\nDELETE 1/c`, 'invalid@1 invalid@3 delete@5'],
    ['CREATE 1/a\n\nDELETE\t1/b', 'invalid@1 invalid@3'],
    ['HOME localhost:2641:TCP\n0.NA/1\n\nHOME 127.0.0.1:1:UDP\n1\n0.NA/1', 'invalid@1 invalid@5 home@6'],
    ['SESSIONSETUP\nUSESESSION:1\nCOLOUR:red', 'invalid@3'],
    [Buffer.from('DELETE 1/caf\xe9\nDELETE 1/b', 'latin1'), 'invalid@1 delete@2'],
  ])('recovers from fault %#', async (text, expected) => {
    expect(await outline(text)).toBe(expected);
  });

  test.each([
    'AUTHENTICATE PASSWORD:300:1/a\nhush',
    'AUTHENTICATE SECKEY:x:1/a\nhush',
    'AUTHENTICATE SECKEY:300:1/a',
    'AUTHENTIKATE SECKEY:300:1/a\nhush',
    'HOME 127.0.0.1:1:TCP\nAUTHENTICATE SECKEY:300:1/a\nhush',
  ])('a lost AUTHENTICATE ends the identity and keeps its secret: %j', async (text) => {
    const entries = await parse(text);
    expect(entries[0]).toMatchObject({ kind: 'invalid', endsIdentity: true });
    expect(JSON.stringify(entries)).not.toContain('hush');
  });
});

describe('tables', () => {
  const admin = { index: 300, handle: '1/ADMIN' };
  const rows = async (text) =>
    (await parse(text, { admin })).map(({ line, request, reason }) =>
      request
        ? [line, request.handle, ...request.values.slice(0, -1).map((v) => `${v.index} ${v.type} ${v.data}`)]
        : [line, reason],
    );

  test.each([',', ';', '\t'])('reads a title, empty rows and quoted cells, separated by %j', async (separator) => {
    const text =
      'Add these,,\n\n url ,"Handle",7:Note\r\n,,\nhttps://a.org/,1/a,"say ""hi"",\nthen go"\n,1/b,5" disk\n';
    expect(await rows(text.replaceAll(',', separator))).toEqual([
      [5, '1/a', '1 URL https://a.org/', `7 Note say "hi"${separator}\nthen go`],
      [7, '1/b', '7 Note 5" disk'],
    ]);
  });

  test('a title that looks like a header gives way to the real one', async () => {
    expect(await rows('Handles, 2026\nhandle;10320/loc\n1/a;handle')).toEqual([[3, '1/a', '1 10320/loc handle']]);
  });

  test('gives each handle an administrator, and keeps secrets private', async () => {
    const [own, named] = await parse('handle,HS_SECKEY,HS_ADMIN\n1/a,s,\n1/b,s,200:0.NA/1', { admin });
    expect(own.request.values[0]).toMatchObject({ index: 300, permissions: 0b1100 });
    expect(decodeAdmin(own.request.values[1].data)).toEqual({ ...admin, rights: 0xfff });
    expect(named.request.values.slice(1).map(({ data }) => decodeAdmin(data).handle)).toEqual(['0.NA/1']);
  });

  test.each([
    ['handle,URL\n1/a,x,y', 2, 'column 3 has no title'],
    ['handle,URL\n1.2E+04,x', 2, 'PREFIX/SUFFIX'],
    ['handle,URL\n1/a,', 2, 'no handle values'],
    ['handle,URL\n1/a,"x\n1/b,y', 2, 'never closed'],
    ['handle,URL\n1/a,"x"y', 2, 'out of place'],
    ['handle,Landing page\n1/a,x', 1, '"Landing page" is not a type'],
    ['id,URL\n1/a,x', 1, 'no header row'],
  ])('refuses %j', async (text, line, reason) => {
    expect(await parse(text, { fileName: 'a.CSV' })).toMatchObject([{ line, reason: expect.stringContaining(reason) }]);
  });
});

describe('large input', { timeout: 20_000 }, () => {
  const admin = { index: 300, handle: '1/admin' };
  const reasonsOf = async (text) => (await parse(text, { admin })).map(({ reason }) => reason);
  const referring = JSON.stringify({ index: 1, type: 'A', data: '', references: Array(20_000).fill(admin) });

  test.each([
    { what: 'an indent of tabs', text: `CREATE 1/a\n${'\t'.repeat(2e6)}x`, says: 'expected INDEX TYPE' },
    { what: 'a run of ports', text: `DELETE 1/a\nHOME [${']:1:'.repeat(1e6)}\u2028x`, says: 'invalid address' },
    { what: 'a run of quotation marks', text: `handle,URL\n${'"'.repeat(1e6 + 1)}`, says: 'never closed' },
    { what: 'a block full of references', text: `CREATE 1/a\n${referring}`, says: 'at most 2048 values' },
    { what: 'a row of 2,049 values', text: `handle${',A'.repeat(2048)}\n1/a${',x'.repeat(2048)}`, says: 'at most' },
    { what: 'a row of too many bytes', text: `handle,A\n1/a,${'x'.repeat(260_000)}`, says: 'at most' },
  ])('$what is refused', async ({ text, says }) => {
    expect((await reasonsOf(text)).at(-1)).toContain(says);
  });

  test('each of many columns gets the next free index', async () => {
    const [{ request }] = await parse(`handle,5:B${',A'.repeat(150_000)}\n1/a,${','.repeat(150_000)}x`);
    expect(request.values).toMatchObject([{ index: 150_001, type: 'A' }]);
  });

  test('a wide header does not slow down short rows', async () => {
    const entries = await parse(`handle,A${','.repeat(300_000)}\n${'1/a,x\n'.repeat(30_000)}`);
    expect(entries.filter(({ kind }) => kind === 'write').length).toBe(30_000);
  });

  test('a quoted cell may have many lines with quotation marks', async () => {
    const [{ request }] = await parse(`handle,A,B\n1/a,"${'""\n'.repeat(80_000)}","\n""b"" c"`);
    expect(request.values.map(({ data }) => data.toString())).toEqual(['"\n'.repeat(80_000).trim(), '"b" c']);
  });

  test('a line is judged once while the format is unknown', async () => {
    const chunks = [[{ number: 1, text: 'a,'.repeat(100_000) }], ...Array(50_000).fill([])];
    const kinds = [];
    for await (const some of readEntries(chunks, { readFile })) kinds.push(...some.map(({ kind }) => kind));
    expect(kinds).toEqual(['invalid']);
  });

  test('a first line that never ends is reported', async () => {
    function* endless() {
      yield Buffer.alloc(5 << 20, 'x');
      throw new Error('It was read past the limit.');
    }
    const { value } = await readEntries(readLines(endless()), { readFile }).next();
    expect(value).toMatchObject([{ line: 1, reason: expect.stringContaining('longer than') }]);
  });
});

test('any text gives entries in the order of their lines, and no exception', async () => {
  const word = fc.constantFrom(
    ...'CREATE 1/a|\n|\n\n| |1 T 1 1110 |ADMIN|FILE|LIST|UTF8|300:|{|"|,|handle,URL\n|REMOVE |HOME |SESSIONSETUP'.split(
      '|',
    ),
    'AUTHENTICATE PUBKEY:',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(word, word, fc.string()), { maxLength: 40, size: 'max' }), async (words) => {
      const lines = (await parse(words.join(''))).map(({ line }) => line);
      expect(lines).toEqual([...new Set(lines)].sort((a, b) => a - b));
    }),
    { numRuns: 500 },
  );
});
