// The menus of `hdl dbtool`.
import {
  checkNewName,
  type HandleValue,
  HdlError,
  hasType,
  MalformedError,
  printable,
  sameValues,
  sortedByIndex,
  toBarePrefix,
} from '@hdl/core';
import type { OfflineWriter } from '@hdl/dbtool';
import { colour, printLines } from '../terminal/output.ts';
import { askParsed, choose, confirm } from '../terminal/questions.ts';
import { listPrefixes } from './listing.ts';
import { setHomed } from './stores.ts';
import { askNewValue, editValue, labelOf, valuesTable } from './value-form.ts';

type Values = readonly HandleValue[];
type Action = (writer: OfflineWriter) => Promise<void>;

const PAGE_LENGTH = 40;

const ACTIONS: readonly { readonly name: string; readonly value: Action }[] = [
  { name: 'List handles', value: browseHandles },
  { name: 'Create a handle', value: createHandle },
  { name: 'Show or modify a handle', value: modifyHandle },
  { name: 'Delete a handle', value: deleteHandle },
  { name: 'List homed prefixes', value: ({ store }) => listPrefixes(store, {}) },
  { name: 'Home a prefix', value: homePrefix },
  { name: 'Unhome a prefix', value: unhomePrefix },
];

export async function runEditor(writer: OfflineWriter): Promise<void> {
  console.error('An empty answer for a handle or prefix goes back to this menu.');
  for (;;) {
    const action = await choose<Action | false>('What next?', [...ACTIONS, { name: 'Exit', value: false }]);
    if (!action) return;
    await action(writer).catch((error: unknown) => {
      if (!(error instanceof HdlError)) throw error;
      complain([error.message, error.remedy].join(' '));
    });
  }
}

function complain(message: string): void {
  console.error(colour.red(printable(message)));
}

function askName(question: string): Promise<string> {
  return askParsed(question, (text) => text.trim());
}

async function browseHandles({ store }: OfflineWriter): Promise<void> {
  let shown = 0;
  for await (const records of store.scan()) {
    for (const { handle } of records) {
      if (shown > 0 && shown % PAGE_LENGTH === 0 && !(await confirm('Show more?', true))) return;
      await printLines([handle]);
      shown++;
    }
  }
  if (shown === 0) console.error('The store holds no handles.');
}

async function homePrefix(writer: OfflineWriter): Promise<void> {
  const handle = await askName('Prefix, such as 0.NA/12345');
  if (handle) console.log(await setHomed(writer, { kind: 'home', handle }));
}

async function unhomePrefix(writer: OfflineWriter): Promise<void> {
  const homed = (await writer.store.homedPrefixes()).map((prefix) => ({ name: printable(prefix), value: prefix }));
  const handle = await choose('Unhome which prefix?', [...homed, { name: 'None', value: '' }]);
  if (!handle) return;
  const count = await writer.store.count(toBarePrefix(handle));
  if (await confirm(`Its handles (${count}) stay in the store, but are no longer served. Unhome it?`)) {
    console.log(await setHomed(writer, { kind: 'unhome', handle }));
  }
}

async function createHandle(writer: OfflineWriter): Promise<void> {
  const handle = await askParsed('New handle, such as 12345/ADMIN', async (text) => {
    const name = text.trim();
    const refusal = name && checkNewName(name);
    if (refusal) throw new MalformedError(refusal.message);
    if (name && (await writer.store.read(name))) throw new MalformedError('That handle exists already.');
    return name;
  });
  if (handle) await editRecord(writer, handle, undefined);
}

async function askRecord({ store }: OfflineWriter) {
  return askParsed('Handle', async (text) => {
    const record = text.trim() ? await store.read(text.trim()) : undefined;
    if (text.trim() && !record) throw new MalformedError('There is no such handle.');
    return record;
  });
}

async function modifyHandle(writer: OfflineWriter): Promise<void> {
  const record = await askRecord(writer);
  if (record) await editRecord(writer, record.handle, record.values);
}

async function deleteHandle(writer: OfflineWriter): Promise<void> {
  const record = await askRecord(writer);
  if (!record) return;
  console.log(valuesTable(record.values));
  if (!(await confirm(`Delete ${printable(record.handle)}?`))) return;
  await writer.remove(record.handle);
  console.log(`Deleted ${printable(record.handle)}.`);
}

/** Works on a draft: the store sees nothing until it is saved, and then all of it at once. */
async function editRecord(writer: OfflineWriter, handle: string, original: Values | undefined): Promise<void> {
  let draft = original ?? [];
  for (;;) {
    if (draft.length > 0) console.log(valuesTable(draft));
    const changed = !sameValues(draft, original ?? []);
    const step = await choose(printable(handle), [
      { name: 'Add a value', value: 'add' },
      ...(draft.length > 0
        ? [
            { name: 'Change a value', value: 'change' },
            { name: 'Remove a value', value: 'remove' },
          ]
        : []),
      ...(changed ? [{ name: 'Save', value: 'save' }] : []),
      { name: changed ? 'Discard the changes' : 'Back', value: 'leave' },
    ]);
    if (step === 'leave' || (step === 'save' && (await save(writer, handle, draft, original)))) return;
    if (step === 'add') draft = [...draft, await askNewValue(handle, draft)];
    if (step === 'change' || step === 'remove') draft = await changeOne(handle, draft, step);
  }
}

async function changeOne(handle: string, draft: Values, step: 'change' | 'remove'): Promise<Values> {
  const choices = sortedByIndex(draft).map((value) => ({ name: labelOf(value), value: value.index }));
  const index = await choose<number | false>('Which value?', [...choices, { name: 'None', value: false }]);
  const chosen = draft.find((value) => value.index === index);
  const others = draft.filter((value) => value !== chosen);
  if (!chosen || step === 'remove') return others;
  const edited = await editValue(handle, chosen, others);
  return draft.map((value) => (value === chosen ? edited : value));
}

async function save(writer: OfflineWriter, handle: string, values: Values, original: Values | undefined) {
  const applied = await writer.save({ handle, values }, original);
  if (applied.kind === 'refusal') {
    complain(`Nothing was saved. ${applied.message}`);
    return false;
  }
  console.log(`Saved ${printable(handle)}.`);
  if (!values.some((value) => hasType(value, 'HS_ADMIN'))) {
    console.error('It has no HS_ADMIN value, so only a server admin with full access can change it.');
  }
  return true;
}
