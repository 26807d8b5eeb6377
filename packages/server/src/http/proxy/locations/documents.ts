// Reads the values that say where a handle leads: its own, those it includes, and those of its prefix.

import { expectReply } from '@hdl/client';
import {
  foldPrefix,
  type HandleValue,
  handleKey,
  hasType,
  LOCATIONS_TYPE,
  type Namespace,
  ResponseCode,
} from '@hdl/core';
import type { XmlElement } from '@hdl/core/xml';
import { publicCall } from '../../../service/types.ts';
import { namespaceOf, readXmlValue, stepsToParse } from '../../../xml-values.ts';
import type { LinkRequest } from '../types.ts';

export interface LocationValue {
  readonly kind: 'loc' | 'links' | 'headers';
  readonly value: HandleValue;
  /** Absent for headers, and for a value that is not XML. */
  readonly root: XmlElement | undefined;
}

export interface LocationValues {
  readonly own: readonly LocationValue[];
  readonly included: readonly LocationValue[];
  /** The values of the handles that the prefix names, then of those that they include. */
  readonly prefixOwn: readonly LocationValue[];
  readonly prefixIncluded: readonly LocationValue[];
}

const KINDS = { loc: LOCATIONS_TYPE, links: '10320/LINKS', headers: '10320/HEADERS' } as const;
const MAX_HANDLES = 50;
const MAX_INCLUDED_BYTES = 1 << 20;

export function kindOf(value: HandleValue): LocationValue['kind'] | undefined {
  if (value.type[0] !== '1') return undefined;
  return (['loc', 'links', 'headers'] as const).find((kind) => hasType(value, KINDS[kind]));
}

/** From the first root that has one of the attributes. */
export function setting(values: readonly LocationValue[], ...names: string[]): string | undefined {
  return values.flatMap(({ root }) => names.flatMap((name) => root?.attributes.get(name) ?? []))[0];
}

export function isOn(text: string | undefined): boolean {
  return /^(yes|true|1)$/i.test(text?.trim() ?? '');
}

function handlesNamed(values: readonly LocationValue[], name: string): string[] {
  const texts = values.flatMap(({ root }) => [
    root?.attributes.get(name),
    ...(root?.children ?? [])
      .filter((child) => child.name.toLowerCase() === name.toLowerCase())
      .map(({ text }) => text),
  ]);
  return texts.flatMap((text) => text?.trim() || []);
}

class Gatherer {
  private readonly link: LinkRequest;
  private readonly seen = new Set<string>();
  private readonly namespacesSeen = new Set<string>();
  private bytes = 0;

  constructor(link: LinkRequest, handle: string) {
    this.link = link;
    this.seen.add(this.keyOf(handle));
  }

  parse(handle: string, values: readonly HandleValue[]): LocationValue[] {
    return values.flatMap((value) => {
      const kind = kindOf(value);
      if (!kind) return [];
      const { root, problem } = kind === 'headers' ? {} : readXmlValue(value);
      if (problem) this.link.proxy.complain(`The value ${value.index}:${handle} is skipped. ${problem}`);
      return { kind, value, root };
    });
  }

  async valuesOf(handles: readonly string[]): Promise<LocationValue[]> {
    const records = this.unseen(handles, this.seen).map(async (handle) => {
      const values = (await this.resolve(handle)).filter(kindOf);
      this.bytes += values.reduce((sum, { data }) => sum + data.length, 0);
      if (this.bytes <= MAX_INCLUDED_BYTES) return this.parse(handle, values);
      this.link.proxy.complain(
        `The locations of ${handle} are left out: over ${MAX_INCLUDED_BYTES} bytes are included.`,
      );
      return [];
    });
    return (await Promise.all(records)).flat();
  }

  async includesOf(values: readonly LocationValue[]): Promise<LocationValue[]> {
    if (values.length === 0) return [];
    const namespaces = this.unseen(handlesNamed(values, 'includeNamespace'), this.namespacesSeen);
    const indirect = await Promise.all(namespaces.map((handle) => this.locationHandlesOf(handle)));
    const included = await this.valuesOf([...handlesNamed(values, 'include'), ...indirect.flat()]);
    return [...included, ...(await this.includesOf(included))];
  }

  async locationHandlesOf(handle: string): Promise<readonly string[]> {
    return namespaceOf(await this.resolve(handle))?.locationHandles ?? [];
  }

  private keyOf(handle: string): string {
    return handleKey(foldPrefix(handle), this.link.proxy.context.directory.store.caseSensitive);
  }

  private unseen(handles: readonly string[], seen: Set<string>): string[] {
    return handles.filter((handle) => {
      const key = this.keyOf(handle);
      return seen.size <= MAX_HANDLES && !seen.has(key) && seen.add(key);
    });
  }

  private async resolve(handle: string): Promise<readonly HandleValue[]> {
    const { proxy, options, budget } = this.link;
    const outcome = await proxy.context.service.handle(
      { kind: 'readIncluded', handle },
      publicCall(options.flags, budget),
    );
    if (outcome.kind === 'refusal' && outcome.code === ResponseCode.invalidHandle) return [];
    // A link must not lead elsewhere just because the store failed.
    const { values } = expectReply(outcome, 'values');
    await budget.pace.take(stepsToParse(values));
    return values;
  }
}

export async function gatherLocationValues(
  link: LinkRequest,
  handle: string,
  values: readonly HandleValue[],
  namespace: Namespace | undefined,
): Promise<LocationValues> {
  const gatherer = new Gatherer(link, handle);
  link.budget.pace.count(stepsToParse(values));
  const own = gatherer.parse(handle, values);
  const included = await gatherer.includesOf(own);
  const local = [...own, ...included];
  if (isOn(setting(local, 'no_nslocs'))) return { own, included, prefixOwn: [], prefixIncluded: [] };
  const override = setting(local, 'overridePrefix')?.trim();
  const named = override ? await gatherer.locationHandlesOf(override) : (namespace?.locationHandles ?? []);
  const fallback = setting(own, 'nshdl')?.trim();
  const prefixOwn = await gatherer.valuesOf(named.length === 0 && fallback && !override ? [fallback] : named);
  return { own, included, prefixOwn, prefixIncluded: await gatherer.includesOf(prefixOwn) };
}
