import { type HandleValue, hasType, MalformedError, sortedByIndex } from '@hdl/core';
import { readXml, type XmlElement } from '@hdl/core/xml';
import { LRUCache } from 'lru-cache';

/** What an HS_NAMESPACE value says. */
export interface Namespace {
  readonly templates: readonly XmlElement[];
  readonly status: string | undefined;
  readonly statusMessage: string | undefined;
  readonly contact: string | undefined;
  /** Handles whose locations apply to the whole prefix. */
  readonly locationHandles: readonly string[];
}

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

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

export function toNamespace(root: XmlElement): Namespace {
  const textsOf = (name: string): string[] => childrenNamed(root, name).flatMap(({ text }) => text || []);
  return {
    templates: childrenNamed(root, 'template'),
    status: textsOf('status')[0],
    statusMessage: textsOf('statusmsg')[0],
    contact: textsOf('contact')[0],
    locationHandles: textsOf('locs'),
  };
}

/** Of the HS_NAMESPACE value with the lowest index that can be read. */
export function namespaceOf(values: readonly HandleValue[] | undefined): Namespace | undefined {
  if (!values) return undefined;
  for (const value of sortedByIndex(values.filter((value) => hasType(value, 'HS_NAMESPACE')))) {
    const { root } = readXmlValue(value);
    if (root) return toNamespace(root);
  }
  return undefined;
}
