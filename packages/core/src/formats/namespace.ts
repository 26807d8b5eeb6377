import { type HandleValue, hasType, sortedByIndex } from '../values.ts';
import { tryDecode } from '../wire/values.ts';
import { readXml, type XmlElement } from '../xml/index.ts';
import { childrenNamed } from '../xml/read.ts';

/** What an HS_NAMESPACE value says. */
export interface Namespace {
  readonly templates: readonly XmlElement[];
  /** Whether its status is `inactive`, in any letter case. */
  readonly inactive: boolean;
  readonly status: string | undefined;
  readonly statusMessage: string | undefined;
  readonly contact: string | undefined;
  /** Handles whose locations apply to the whole prefix. */
  readonly locationHandles: readonly string[];
}

export function toNamespace(root: XmlElement): Namespace {
  const textsOf = (name: string): string[] => childrenNamed(root, name).flatMap(({ text }) => text.trim() || []);
  const [status] = textsOf('status');
  const inactive = status?.toLowerCase() === 'inactive';
  return {
    templates: childrenNamed(root, 'template'),
    inactive,
    status: inactive ? 'inactive' : status,
    statusMessage: textsOf('statusmsg')[0],
    contact: textsOf('contact')[0],
    locationHandles: textsOf('locs'),
  };
}

function xmlIn({ data }: HandleValue): XmlElement | undefined {
  return tryDecode((bytes) => readXml(bytes.toString()), data);
}

/** Of the HS_NAMESPACE value with the lowest index that can be read. `rootOf` may remember what it has parsed. */
export function namespaceIn(values: readonly HandleValue[], rootOf = xmlIn): Namespace | undefined {
  for (const value of sortedByIndex(values.filter((value) => hasType(value, 'HS_NAMESPACE')))) {
    const root = rootOf(value);
    if (root) return toNamespace(root);
  }
  return undefined;
}
