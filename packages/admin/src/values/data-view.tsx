// Shows the data of a value. All of it is other people's text.
import type { ShownValue } from '@hdl/client/rest';
import {
  type AdminJson,
  ALL_RIGHTS,
  type DataJson,
  type Jwk,
  nameRights,
  printable,
  type SiteJson,
  type ValueReference,
} from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { bitLength, fingerprintOf, numberOf } from '../keys/signatures.ts';
import { Button } from '../ui/controls.tsx';
import { counted, visibleText } from '../ui/format.ts';
import { useLoad } from '../ui/hooks.ts';
import { HandleLink } from '../ui/page.tsx';
import { isSecret } from './kinds.ts';

const SHOWN_BYTES = 48;

export function Reference({ index, handle }: ValueReference): VNode {
  return (
    <div class="mono">
      {index}:<HandleLink handle={handle} />
    </div>
  );
}

function Admin({ admin }: { readonly admin: AdminJson }): VNode {
  const rights = Number.parseInt(admin.permissions, 2);
  return (
    <>
      <Reference {...admin} />
      <small>{rights === ALL_RIGHTS ? 'all rights' : nameRights(rights).join(', ') || 'no rights'}</small>
    </>
  );
}

export function KeySummary({ jwk }: { readonly jwk: Jwk }): VNode {
  const { data: fingerprint } = useLoad(() => fingerprintOf(jwk), [jwk]);
  return (
    <div>
      {jwk.kty} public key, {bitLength(numberOf(jwk, jwk.kty === 'RSA' ? 'n' : 'p'))} bits
      <small class="mono">{fingerprint}</small>
    </div>
  );
}

export function SiteSummary({ site }: { readonly site: SiteJson }): VNode {
  const role = site.multiPrimary ? 'Multi-primary' : site.primarySite ? 'Primary' : 'Mirror';
  return (
    <>
      {role} site, serial {site.serialNumber}, protocol {site.protocolVersion}
      {site.hashOption !== undefined && `, hash option ${site.hashOption}`}
      {site.attributes.map(({ name, value }) => (
        <small key={name}>{printable(`${name}: ${value}`)}</small>
      ))}
      {site.servers.map(({ serverId, address, interfaces, publicKey }) => (
        <div key={serverId} class="server">
          Server {serverId} at <span class="mono">{address}</span>
          {interfaces.map(({ protocol, port, query, admin }) => (
            <small key={`${protocol}${port}`}>
              {protocol} {port}: {[query && 'query', admin && 'admin'].filter(Boolean).join(' and ') || 'unused'}
            </small>
          ))}
          {publicKey.format === 'key' && <KeySummary jwk={publicKey.value} />}
        </div>
      ))}
    </>
  );
}

function Text({ text }: { readonly text: string }): VNode {
  if (text === '') return <small>empty</small>;
  if (!/^https?:\/\/\S+$/i.test(text)) return <div class="text">{visibleText(text)}</div>;
  return (
    <a href={text} target="_blank" rel="noreferrer">
      {printable(text)}
    </a>
  );
}

function Binary({ bytes }: { readonly bytes: Buffer }): VNode {
  return (
    <>
      <span class="mono">
        {bytes.subarray(0, SHOWN_BYTES).toString('hex')}
        {bytes.length > SHOWN_BYTES && '…'}
      </span>
      <small>binary, {counted(bytes.length, 'byte')}</small>
    </>
  );
}

function Data({ data }: { readonly data: DataJson }): VNode {
  switch (data.format) {
    case 'string':
      return <Text text={data.value} />;
    case 'base64':
      return <Binary bytes={Buffer.from(data.value, 'base64')} />;
    case 'admin':
      return <Admin admin={data.value} />;
    case 'vlist':
      if (data.value.length === 0) return <small>no members</small>;
      return (
        <>
          {data.value.map((member, position) => (
            <Reference key={position} {...member} />
          ))}
        </>
      );
    case 'key':
      return <KeySummary jwk={data.value} />;
    case 'site':
      return <SiteSummary site={data.value} />;
  }
}

export function ValueData({ value }: { readonly value: ShownValue }): VNode {
  const [revealed, setRevealed] = useState(false);
  if (!('data' in value)) return <small>not shown</small>;
  if (revealed || !isSecret(value.type)) return <Data data={value.data} />;
  return (
    <Button look="quiet" onClick={() => setRevealed(true)}>
      Show secret
    </Button>
  );
}
