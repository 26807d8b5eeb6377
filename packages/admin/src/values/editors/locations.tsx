// 10320/loc. The form changes the usual attributes, and keeps all other attributes and elements.
import { HdlError, printable } from '@hdl/core';
import { readXml, writeXml, type XmlElement } from '@hdl/core/xml';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Choice, type Editing, partOf, Rows, TextArea, TextField } from '../../ui/controls.tsx';
import { Notice } from '../../ui/page.tsx';

const DECLARATION = /^\s*<\?xml[^>]*>\s*/;
const LOCATION_FIELDS = { id: 'ID', weight: 'Weight', country: 'Country' };
const VIEWS = [
  ['form', 'Form'],
  ['xml', 'XML'],
] as const;

const element = (name: string): XmlElement => ({ name, attributes: new Map(), children: [], text: '' });

/** The root element, or why the form cannot edit this text without loss. */
function readLocations(text: string): XmlElement | string {
  if (text.trim() === '') return element('locations');
  if (/<[!?]/.test(text.replace(DECLARATION, ''))) return 'It has comments or declarations, which the form would drop.';
  try {
    const root = readXml(text);
    return root?.name.toLowerCase() === 'locations' && writeXml(root) ? root : 'It has no <locations> element.';
  } catch (error) {
    if (error instanceof HdlError) return error.message;
    throw error;
  }
}

function attribute({ value, onChange }: Editing<XmlElement>, name: string): Editing<string> {
  function set(text: string): void {
    const attributes = new Map(value.attributes).set(name, text);
    if (text === '') attributes.delete(name);
    onChange({ ...value, attributes });
  }
  return { value: value.attributes.get(name) ?? '', onChange: set };
}

function LocationFields(location: Editing<XmlElement>): VNode {
  const { name, attributes } = location.value;
  if (name.toLowerCase() !== 'location') return <code class="field">{printable(writeXml(location.value))}</code>;
  const others = [...attributes].filter(([key]) => key !== 'href' && !Object.hasOwn(LOCATION_FIELDS, key));
  return (
    <div class="stack panel">
      <TextField label="Address" required={others.length === 0} {...attribute(location, 'href')} />
      <div class="row">
        {Object.entries(LOCATION_FIELDS).map(([key, label]) => (
          <TextField key={key} label={label} narrow {...attribute(location, key)} />
        ))}
      </div>
      {others.length > 0 && <small>Also: {printable(others.map(([key, text]) => `${key}="${text}"`).join(' '))}</small>}
    </div>
  );
}

function LocationsForm(root: Editing<XmlElement>): VNode {
  return (
    <>
      <TextField label="Choose by" placeholder="locatt,country,weighted" {...attribute(root, 'chooseby')} />
      <Rows noun="location" blank={element('location')} {...partOf(root, 'children')}>
        {(row) => <LocationFields {...row} />}
      </Rows>
    </>
  );
}

export function LocationsEditor(text: Editing<string>): VNode {
  const root = readLocations(text.value);
  const [view, setView] = useState<'form' | 'xml'>(typeof root === 'string' ? 'xml' : 'form');
  const write = (next: XmlElement): void => text.onChange((DECLARATION.exec(text.value)?.[0] ?? '') + writeXml(next));
  return (
    <>
      <Choice label="View" options={VIEWS} value={view} onChange={setView} />
      {view === 'xml' ? (
        <TextArea label="Data" hint={typeof root === 'string' ? root : undefined} {...text} />
      ) : typeof root === 'string' ? (
        <Notice>Edit this value as XML. {root}</Notice>
      ) : (
        <LocationsForm value={root} onChange={write} />
      )}
    </>
  );
}
