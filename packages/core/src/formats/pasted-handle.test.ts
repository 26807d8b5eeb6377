import { expect, test } from 'vitest';
import { handleFromPasted, withoutLeadIn } from './pasted-handle.ts';

test.each([
  ['12345/a%20b?c#d', '12345/a%20b?c#d'],
  ['hdl:12345/a%20b', '12345/a b'],
  [' HDL://12345/x ', '12345/x'],
  ['info:doi/10.1000/1', '10.1000/1'],
  ['DOI: 10.1000/50%25', '10.1000/50%25'],
  ['doi:https://doi.org/10.1000/1', '10.1000/1'],
  ['<https://hdl.handle.net/12345/a%2Fb+c?noredirect#top>', '12345/a/b+c'],
  ['https://hdl.handle.net/hdl:12345/100%', '12345/100%'],
  ['https://hdl.handle.net/12345/handle/a/b', '12345/handle/a/b'],
  ['dx.doi.org/10.1000/%C3%A9', '10.1000/é'],
  ['http://127.0.0.1:8000/api/handles/12345/x?pretty', '12345/x'],
  ['https://hdl.handle.net/urn:hdl:12345:x', '12345/x'],
  ['https://repository.example/dspace/handle/12345/7', '12345/7'],
  ['https://repository.example/xmlui/handle/12345/7', '12345/7'],
])('%s is the handle %s', (pasted, handle) => {
  expect(handleFromPasted(pasted)).toBe(handle);
});

test.each([
  'hdl:12345/x',
  'hdl://12345/x',
  'doi:12345/x',
  'info:hdl/12345/x',
  'urn:hdl:12345/x',
  'URN:HDL:12345:x',
  'urn:eidr:12345:x',
  'https://www.doi.org/12345/x',
])('the tools and the proxy both read %s as 12345/x', (pasted) => {
  expect([handleFromPasted(pasted), withoutLeadIn(pasted)]).toEqual(['12345/x', '12345/x']);
});
