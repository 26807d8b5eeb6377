import { decodeSiteFile, HashOption, Protocol, type SiteJson, siteToJson } from '@hdl/core';
import type { VNode } from 'preact';
import { readSite } from '../../api/records.ts';
import { Button, Checkbox, type Editing, NumberField, partOf, Rows, Select, TextField } from '../../ui/controls.tsx';
import { useAction } from '../../ui/hooks.ts';
import { Problem } from '../../ui/page.tsx';
import { LoadFile } from './bytes.tsx';
import { KeyPicker } from './key.tsx';

type Server = SiteJson['servers'][number];
type Interface = Server['interfaces'][number];

const MAX_SHORT = 0xffff;
const PROTOCOLS = Object.keys(Protocol).map((name) => [name, name] as const);
const HASH_OPTIONS = Object.entries(HashOption).map(([name, option]) => [option, name] as const);
const BLANK_INTERFACE: Interface = { protocol: 'TCP', port: 2641, query: true, admin: true };

function blankServer({ servers }: SiteJson): Server {
  const serverId = Math.max(0, ...servers.map((server) => server.serverId)) + 1;
  return { serverId, address: '', publicKey: { format: 'base64', value: '' }, interfaces: [BLANK_INTERFACE] };
}

function ServerFields(server: Editing<Server>): VNode {
  const { value: key, onChange: setKey } = partOf(server, 'publicKey');
  return (
    <div class="stack panel">
      <div class="row">
        <NumberField label="Server ID" max={2 ** 32 - 1} {...partOf(server, 'serverId')} />
        <TextField label="IP address" required {...partOf(server, 'address')} />
      </div>
      <KeyPicker value={key.format === 'key' ? key.value : {}} onChange={(value) => setKey({ format: 'key', value })} />
      <Rows noun="interface" blank={BLANK_INTERFACE} {...partOf(server, 'interfaces')}>
        {(row) => (
          <>
            <Select label="Protocol" options={PROTOCOLS} {...partOf(row, 'protocol')} />
            <NumberField label="Port" max={MAX_SHORT} {...partOf(row, 'port')} />
            <Checkbox label="Query" {...partOf(row, 'query')} />
            <Checkbox label="Admin" {...partOf(row, 'admin')} />
          </>
        )}
      </Rows>
    </div>
  );
}

export function SiteEditor(site: Editing<SiteJson>): VNode {
  const action = useAction();
  const hashOption = partOf(site, 'hashOption');
  return (
    <>
      <div class="row">
        <LoadFile label="Load a site file" onLoad={(file) => site.onChange(siteToJson(decodeSiteFile(file)))} />
        <Button onClick={() => action.run(async () => site.onChange(await readSite()))}>Use this server's site</Button>
      </div>
      <Problem error={action.error} />
      <div class="row">
        <NumberField label="Serial number" max={MAX_SHORT} {...partOf(site, 'serialNumber')} />
        <TextField label="Version" narrow required {...partOf(site, 'protocolVersion')} />
        <Select<number>
          label="Hash by"
          options={HASH_OPTIONS}
          {...hashOption}
          value={hashOption.value ?? HashOption.handle}
        />
        <Checkbox label="Primary" {...partOf(site, 'primarySite')} />
        <Checkbox label="Multi-primary" {...partOf(site, 'multiPrimary')} />
      </div>
      <Rows noun="attribute" blank={{ name: '', value: '' }} {...partOf(site, 'attributes')}>
        {(row) => (
          <>
            <TextField label="Attribute" narrow required {...partOf(row, 'name')} />
            <TextField label="Text" {...partOf(row, 'value')} />
          </>
        )}
      </Rows>
      <Rows noun="server" blank={blankServer(site.value)} {...partOf(site, 'servers')}>
        {(row) => <ServerFields {...row} />}
      </Rows>
    </>
  );
}
