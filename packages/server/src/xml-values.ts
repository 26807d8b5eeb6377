// Values that hold XML, parsed once for templates, namespaces and locations.
import { type HandleValue, MalformedError, type Namespace, namespaceIn } from '@hdl/core';
import { readXml, type XmlElement } from '@hdl/core/xml';
import { LRUCache } from 'lru-cache';

interface Reading {
  readonly root?: XmlElement | undefined;
  readonly problem?: string;
}

const readings = new LRUCache<string, Reading>({
  maxSize: 2 << 20,
  sizeCalculation: (_, text) => text.length + 100,
  memoMethod: (text) => {
    try {
      return { root: readXml(text) };
    } catch (error) {
      if (error instanceof MalformedError) return { problem: error.message };
      throw error;
    }
  },
});

/** Remembered by content, so a changed value shows at once. */
export function readXmlValue(value: HandleValue): Reading {
  return readings.memo(value.data.toString());
}

export function namespaceOf(values: readonly HandleValue[] | undefined): Namespace | undefined {
  return values && namespaceIn(values, (value) => readXmlValue(value).root);
}

/** In the steps of `Pace`. */
export function stepsToParse(values: readonly HandleValue[]): number {
  return values.reduce((steps, { data }) => steps + data.length / 10, 0);
}
