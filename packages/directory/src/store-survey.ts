import {
  andThen,
  foldCase,
  type HandleRecord,
  type HandleValue,
  HdlError,
  hasType,
  isPublic,
  type MaybePromise,
  Permission,
  toPrefixHandle,
} from '@hdl/core';
import type { Store } from '@hdl/storage';
import { checkedStoreConfig } from './read.ts';
import type { ServerDirectory } from './types.ts';

const SAMPLE_SIZE = 10_000;

/** What a look into the store shows, for a diagnosis. */
export interface StoreSurvey {
  readonly name: string;
  readonly homedPrefixes: readonly string[];
  /** The values of each handle that was asked for and exists. */
  readonly records: ReadonlyMap<string, readonly HandleValue[]>;
  /** Absent for DSpace and modules, which need not be able to list their handles. */
  readonly sample: RecordSample | undefined;
}

/** The lists hold handles. */
export interface RecordSample {
  readonly size: number;
  /** Whether these are all the records. */
  readonly complete: boolean;
  readonly withoutAdmin: readonly string[];
  readonly publiclyWritable: readonly string[];
  readonly withPublicSecret: readonly string[];
  /** Stored in lower case, where look-ups use upper case. */
  readonly unresolvable: readonly string[];
}

/** Reads only, and works beside a running server. Gives nothing if the storage settings are wrong. */
export async function surveyStore(
  { store: config, storeFindings }: ServerDirectory,
  wanted: readonly string[],
): Promise<StoreSurvey | undefined> {
  if (storeFindings.problems.length > 0) return undefined;
  const { openStore } = await import('@hdl/storage');
  const store = await openStore(config, { readOnly: true });
  try {
    const homedPrefixes = (await store.homedPrefixes()).map(toPrefixHandle);
    const records = new Map<string, readonly HandleValue[]>();
    for (const handle of wanted) {
      const record = await store.read(handle);
      if (record) records.set(handle, record.values);
    }
    const sample =
      config.kind === 'sqlite' || config.kind === 'sql' ? await sampleRecords(store, config.readOnly) : undefined;
    return { name: store.name, homedPrefixes, records, sample };
  } finally {
    await store.close();
  }
}

async function sampleRecords(store: Store, readOnly: boolean): Promise<RecordSample> {
  const records: HandleRecord[] = [];
  for await (const batch of store.scan()) if (records.push(...batch) > SAMPLE_SIZE) break;
  const sample = records.slice(0, SAMPLE_SIZE);
  const where = (isOdd: (values: readonly HandleValue[]) => boolean): string[] =>
    sample.filter(({ values }) => isOdd(values)).map(({ handle }) => handle);
  const unresolvable: string[] = [];
  for (const { handle } of sample) {
    if (handle !== foldCase(handle) && !(await store.read(handle))) unresolvable.push(handle);
  }
  return {
    size: sample.length,
    complete: records.length <= SAMPLE_SIZE,
    withoutAdmin: readOnly ? [] : where((values) => !values.some((value) => hasType(value, 'HS_ADMIN'))),
    publiclyWritable: where((values) => values.some(({ permissions }) => permissions & Permission.publicWrite)),
    withPublicSecret: where((values) => values.some((value) => hasType(value, 'HS_SECKEY') && isPublic(value))),
    unresolvable,
  };
}

/** Whether the server answers for a folded prefix handle, or will once it has started. Opens the store only if it must. */
export function homingTest(directory: ServerDirectory): (prefixHandle: string) => MaybePromise<boolean> {
  let homed: MaybePromise<readonly string[]> | undefined;
  async function readHomed(): Promise<readonly string[]> {
    const { openStore } = await import('@hdl/storage');
    try {
      const store = await openStore(checkedStoreConfig(directory), { readOnly: true });
      homed = (await store.homedPrefixes().finally(() => store.close())).map(toPrefixHandle);
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      // A store that this user cannot open is not the one that they mean.
      homed = [];
    }
    return homed;
  }
  return (prefixHandle) => {
    if (directory.settings.auto_homed_prefixes.includes(prefixHandle)) return true;
    homed ??= readHomed();
    return andThen(homed, (prefixes) => prefixes.includes(prefixHandle));
  };
}
