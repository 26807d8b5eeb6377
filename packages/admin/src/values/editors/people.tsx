// HS_ADMIN, HS_VLIST and the references of a value.
import { type AdminJson, ALL_RIGHTS, nameRights, Right, type ValueReference } from '@hdl/core';
import type { VNode } from 'preact';
import { Button, Checkbox, type Editing, NumberField, partOf, Rows, TextField } from '../../ui/controls.tsx';
import { BLANK_REFERENCE } from '../kinds.ts';

const RIGHTS_BY_SUBJECT = {
  Values: [Right.readValues, Right.addValues, Right.modifyValues, Right.removeValues],
  'Handle and administrators': [Right.deleteHandle, Right.addAdmin, Right.modifyAdmin, Right.removeAdmin],
  'On a prefix': [Right.addHandle, Right.listHandles, Right.addDerivedPrefix, Right.deleteDerivedPrefix],
};

function ReferenceFields({ whose, ...reference }: Editing<ValueReference> & { readonly whose: string }): VNode {
  return (
    <>
      <NumberField label={`${whose} index`} {...partOf(reference, 'index')} />
      <TextField label={`${whose} handle`} required {...partOf(reference, 'handle')} />
    </>
  );
}

export function ReferenceList({
  noun,
  ...list
}: Editing<readonly ValueReference[]> & { readonly noun: 'Member' | 'Reference' }): VNode {
  return (
    <Rows noun={noun.toLowerCase()} blank={BLANK_REFERENCE} {...list}>
      {(row) => <ReferenceFields whose={noun} {...row} />}
    </Rows>
  );
}

export function AdminEditor({ value, onChange }: Editing<AdminJson>): VNode {
  const rights = Number.parseInt(value.permissions, 2);
  const setRights = (next: number): void => onChange({ ...value, permissions: next.toString(2).padStart(12, '0') });
  return (
    <>
      <div class="row">
        <ReferenceFields whose="Admin" value={value} onChange={(next) => onChange({ ...value, ...next })} />
      </div>
      <div class="columns">
        {Object.entries(RIGHTS_BY_SUBJECT).map(([subject, bits]) => (
          <fieldset key={subject}>
            <legend>{subject}</legend>
            {bits.map((bit) => (
              <Checkbox
                key={bit}
                label={nameRights(bit).join()}
                value={(rights & bit) !== 0}
                onChange={() => setRights(rights ^ bit)}
              />
            ))}
          </fieldset>
        ))}
      </div>
      <div class="actions">
        <Button onClick={() => setRights(ALL_RIGHTS)}>All rights</Button>
        <Button onClick={() => setRights(0)}>No rights</Button>
      </div>
    </>
  );
}
