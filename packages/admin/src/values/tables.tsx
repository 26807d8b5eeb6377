import type { ShownValue, ValueChange } from '@hdl/client/rest';
import { DEFAULT_TTL, printable, type ValueJson } from '@hdl/core';
import type { VNode } from 'preact';
import { Button } from '../ui/controls.tsx';
import { duration, utcTime } from '../ui/format.ts';
import { Reference, ValueData } from './data-view.tsx';
import { USUAL_PERMISSIONS } from './kinds.ts';

/** Only what is unusual: the usual TTL and permissions would be noise on every row. */
function unusualSettings({ permissions = USUAL_PERMISSIONS, ttl = DEFAULT_TTL }: ShownValue): string[] {
  const [adminRead, adminWrite, publicRead, publicWrite] = [...permissions].map((digit) => digit === '1');
  return [
    !publicRead && (adminRead ? 'private' : 'unreadable'),
    publicRead && !adminRead && 'no admin read',
    !adminWrite && 'read-only',
    publicWrite && 'anyone may write',
    typeof ttl === 'string' ? `expires ${utcTime(ttl)}` : ttl !== DEFAULT_TTL && `TTL ${duration(ttl)}`,
  ].filter((text) => text !== false && text !== undefined);
}

function Content({ value }: { readonly value: ShownValue }): VNode {
  return (
    <>
      <ValueData value={value} />
      {value.references?.map((reference, position) => (
        <small key={position} class="reference">
          refers to <Reference {...reference} />
        </small>
      ))}
      <div class="tags">
        {unusualSettings(value).map((text) => (
          <span key={text} class="tag">
            {text}
          </span>
        ))}
      </div>
    </>
  );
}

interface TableProps {
  readonly values: readonly ValueJson[];
  /** Without it, the values are only shown. */
  readonly onPick?: ((action: 'edit' | 'remove', value: ValueJson) => void) | undefined;
}

export function ValueTable({ values, onPick }: TableProps): VNode {
  const isStored = values.some(({ timestamp }) => timestamp);
  return (
    <table class="card values">
      <thead>
        <tr>
          <th>Index</th>
          <th>Type</th>
          <th>Data</th>
          {isStored && <th>Changed</th>}
          {onPick && <th aria-label="Actions" />}
        </tr>
      </thead>
      <tbody>
        {values.map((value) => (
          <tr key={value.index}>
            <td class="index">{value.index}</td>
            <th scope="row">{printable(value.type)}</th>
            <td class="data">
              <Content value={value} />
            </td>
            {isStored && <td class="time">{value.timestamp && utcTime(value.timestamp)}</td>}
            {onPick && (
              <td class="buttons">
                <Button look="quiet" label={`Edit value ${value.index}`} onClick={() => onPick('edit', value)}>
                  Edit
                </Button>
                <Button look="quiet" label={`Remove value ${value.index}`} onClick={() => onPick('remove', value)}>
                  Remove
                </Button>
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Side({ side, value }: { readonly side: 'before' | 'after'; readonly value: ShownValue }): VNode {
  return (
    <div class={`side ${side}`}>
      <span class="sign" role="img" aria-label={side}>
        {side === 'before' ? '−' : '+'}
      </span>
      <span class="index">{value.index}</span>
      <b>{printable(value.type)}</b>
      <div class="data">
        <Content value={value} />
      </div>
    </div>
  );
}

export function Differences({ changes }: { readonly changes: readonly ValueChange[] }): VNode {
  if (changes.length === 0) return <p class="soft">No value differs.</p>;
  return (
    <div class="differences">
      {changes.map(({ index, before, after }) => (
        <div key={index}>
          {before && <Side side="before" value={before} />}
          {after && <Side side="after" value={after} />}
        </div>
      ))}
    </div>
  );
}
