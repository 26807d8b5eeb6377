import { expect, test } from 'vitest';
import { readXml } from '../xml/index.ts';
import { handleFiller, locationsIn } from './locations.ts';

test.each([
  { xml: '<location href="https://a.example/"/>', urls: ['https://a.example/'] },
  { xml: '<LOCATION href="https://a.example/"/><other href="x"/>', urls: ['https://a.example/'] },
  {
    xml: '<loc_template href_template="https://a.example/{hdl:path}?q={hdl}"/>',
    urls: ['https://a.example/1/a%20b?q=1%2Fa%20b'],
  },
  {
    xml: '<location href="https://a.example/" href_template="https://b.example/{hdl}"/>',
    urls: ['https://a.example/'],
  },
])('$xml leads to $urls', ({ xml, urls }) => {
  const locations = locationsIn(readXml(`<locations>${xml}</locations>`), handleFiller('1/a b'));
  expect(locations.map((location) => location.get('href'))).toEqual(urls);
});
