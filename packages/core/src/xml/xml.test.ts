import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MalformedError } from '../errors.ts';
import { readXml, writeXml } from './index.ts';

test.each([
  ['entities in any case', '<a b="&AMP;&#65;&#x42;">&lt;&apos;</a>', '<a b="&amp;AB">&lt;&#39;</a>'],
  ['a bare ampersand before an entity', '<a b="?x=1&y=2&amp;z"/>', '<a b="?x=1&amp;y=2&amp;z"/>'],
  ['a character beyond Unicode', '<a>&#x110000;</a>', '<a>&amp;#x110000;</a>'],
  [
    'all kinds of attribute',
    `<a b = 'x>"' c=y d="1\n2" e b2="1" b2="2"/>`,
    '<a b="x&gt;&quot;" c="y" d="1&#10;2" e="" b2="2"/>',
  ],
  ['elements that are never closed', '<r><a><b x=1><c/></r>', '<r><a/><b x="1"/><c/></r>'],
  ['a < that starts no tag', '<r>1 << 2 <&amp;<<a/><</r>', '<r>1 &lt;&lt; 2 &lt;&amp;&lt;&lt;<a/></r>'],
  ['a stray end tag', '<r></x><a></a></a></r>', '<r><a/></r>'],
  ['a root that is never closed', '<r><a>t</a><b/>', '<r><a>t</a><b/></r>'],
  ['nested elements of one name', '<r><if><if></if><v/></if></r>', '<r><if><if/><v/></if></r>'],
  ['what surrounds the root', '\ufeffx<?xml version="1.0"?><!-- <b> --><r/><s/><t', '<r/>'],
  ['a DTD, which defines nothing', '<!DOCTYPE r [<!ENTITY e "x">]><r>&e;</r>', '<r>&amp;e;</r>'],
  ['CDATA', '<r><![CDATA[<b>&amp;]]></r>', '<r>&lt;b&gt;&amp;amp;</r>'],
  ['a less-than sign in text', '<r>1 < 2</r>', '<r>1 &lt; 2</r>'],
])('reads %s', (_, text, expected) => {
  expect(writeXml(readXml(text))).toBe(expected);
});

test.each(['<r><a b', '<r><a b="c', '<r><a>text', '<r></r', '<r><!-- '])('refuses %s, which breaks off', (text) => {
  expect(() => readXml(text)).toThrow(MalformedError);
});

test('text with no element is absent', () => {
  expect(readXml('no markup')).toBeUndefined();
});

test('deep nesting is read, and refused when written', () => {
  const root = readXml('<a>'.repeat(30_000) + '</a>'.repeat(30_000));
  expect(() => writeXml(root)).toThrow(/nested more than/);
});

test('any text survives writing and reading', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      const element = { name: 'a', attributes: new Map([['b', text]]), children: [], text: text.trim() };
      expect(readXml(writeXml(element))).toEqual(element);
    }),
  );
});

test('only a MalformedError comes out of the reader', () => {
  const piece = fc.constantFrom(...'<a <b </a> </b> > /> " \' = & &# ; <!-- --> <![CDATA[ ]]> <? <! x'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
      try {
        readXml(pieces.join(''));
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedError);
      }
    }),
    { numRuns: 1000 },
  );
});
