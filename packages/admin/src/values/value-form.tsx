// The fields of one value. It starts from the value as stored, so what is not touched is kept.
import {
  type DataJson,
  DEFAULT_TTL,
  formatTime,
  hasType,
  LOCATIONS_TYPE,
  nowInSeconds,
  type ValueJson,
} from '@hdl/core';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { Checkbox, type Editing, NumberField, partOf, Select, TextField } from '../ui/controls.tsx';
import { Notice } from '../ui/page.tsx';
import { BytesEditor, SecretEditor } from './editors/bytes.tsx';
import { KeyEditor } from './editors/key.tsx';
import { LocationsEditor } from './editors/locations.tsx';
import { AdminEditor, ReferenceList } from './editors/people.tsx';
import { SiteEditor } from './editors/site.tsx';
import { blankData, COMMON_TYPES, freeIndex, isSecret, SECRET_PERMISSIONS, USUAL_PERMISSIONS } from './kinds.ts';

const PERMISSION_NAMES = ['Admin read', 'Admin write', 'Public read', 'Public write'];
const TTL_KINDS = [
  ['relative', 'Seconds'],
  ['absolute', 'Fixed time'],
] as const;

function DataEditor({ type, value: data, onChange }: Editing<DataJson> & { readonly type: string }): VNode {
  const inner = <T extends DataJson>(value: T): Editing<T['value']> => partOf<T, 'value'>({ value, onChange }, 'value');
  switch (data.format) {
    case 'admin':
      return <AdminEditor {...inner(data)} />;
    case 'vlist':
      return <ReferenceList noun="Member" {...inner(data)} />;
    case 'key':
      return <KeyEditor {...inner(data)} />;
    case 'site':
      return <SiteEditor {...inner(data)} />;
    case 'string':
      if (isSecret(type)) return <SecretEditor {...inner(data)} />;
      if (hasType({ type }, LOCATIONS_TYPE)) return <LocationsEditor {...inner(data)} />;
  }
  return <BytesEditor type={type} value={data} onChange={onChange} />;
}

function TtlFields({ value = DEFAULT_TTL, onChange }: Editing<ValueJson['ttl']>): VNode {
  const tomorrow = (): string => formatTime(nowInSeconds() + DEFAULT_TTL);
  return (
    <div class="row">
      <Select
        label="Cache for"
        options={TTL_KINDS}
        value={typeof value === 'number' ? 'relative' : 'absolute'}
        onChange={(kind) => onChange(kind === 'relative' ? DEFAULT_TTL : tomorrow())}
      />
      {typeof value === 'number' ? (
        <NumberField label="TTL" max={2 ** 32 - 1} value={value} onChange={onChange} />
      ) : (
        <TextField
          label="Expires (UTC)"
          type="datetime-local"
          step={1}
          required
          value={value.replace('Z', '')}
          onChange={(time) => onChange(`${time}Z`)}
        />
      )}
    </div>
  );
}

function Settings(editing: Editing<ValueJson>): VNode {
  const { value: digits = USUAL_PERMISSIONS, onChange: setDigits } = partOf(editing, 'permissions');
  const references = partOf(editing, 'references');
  return (
    <details onInvalidCapture={(event) => Object.assign(event.currentTarget, { open: true })}>
      <summary>Permissions, TTL and references</summary>
      <div class="stack">
        <fieldset class="row" aria-label="Permissions">
          {PERMISSION_NAMES.map((name, position) => (
            <Checkbox
              key={name}
              label={name}
              value={digits[position] === '1'}
              onChange={(on) => setDigits([...digits].with(position, on ? '1' : '0').join(''))}
            />
          ))}
        </fieldset>
        <TtlFields {...partOf(editing, 'ttl')} />
        <ReferenceList noun="Reference" {...references} value={references.value ?? []} />
      </div>
    </details>
  );
}

interface ValueFormProps extends Editing<ValueJson> {
  /** The record's other values, for a value whose index may still be chosen. */
  readonly others?: readonly ValueJson[] | undefined;
}

export function ValueForm({ others, ...editing }: ValueFormProps): VNode {
  const { value, onChange } = editing;
  const { identity } = useAccount();
  // A type passes through other types as it is typed. What was entered for each form of data waits here.
  const setAside = useRef(new Map<string, DataJson>());

  function setType(type: string): void {
    const blank = blankData(type, identity);
    setAside.current.set(blankData(value.type).format, value.data);
    const next = { ...value, type, data: setAside.current.get(blank.format) ?? blank };
    if (others && value.index === freeIndex(value.type, others)) next.index = freeIndex(type, others);
    if (isSecret(type) && !isSecret(value.type)) next.permissions = SECRET_PERMISSIONS;
    onChange(next);
  }

  const [, , publicRead, publicWrite] = value.permissions ?? USUAL_PERMISSIONS;
  return (
    <>
      <div class="row">
        <NumberField label="Index" min={1} readOnly={!others} {...partOf(editing, 'index')} />
        <TextField label="Type" suggestions={COMMON_TYPES} value={value.type} onChange={setType} />
      </div>
      <DataEditor type={value.type} {...partOf(editing, 'data')} />
      <Settings {...editing} />
      {isSecret(value.type) && publicRead === '1' && <Notice tone="warning">Anyone can read this secret.</Notice>}
      {publicWrite === '1' && <Notice tone="warning">Anyone can change this value.</Notice>}
    </>
  );
}
