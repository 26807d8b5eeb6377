// The 10320/loc value: XML that lists the places to which a handle may lead.

import { MalformedError } from '../errors.ts';
import type { XmlElement } from '../xml/index.ts';
import { trimControls } from './pasted-handle.ts';
import { encodeComponent, encodePath } from './percent-encoding.ts';

export const LOCATIONS_TYPE = '10320/LOC';
/** Selects every value that holds a link. */
export const LINK_TYPES = ['URL.', '0.TYPE/URL', LOCATIONS_TYPE];
/** In any letter case. */
export const LOCATION_ELEMENTS = ['location', 'loc_template'];
export const URL_ATTRIBUTES = ['href', 'href_template'];

/** A location is its attributes. `href` is filled in from `href_template`. */
export type Location = ReadonlyMap<string, string>;

export type FillIn = (template: string) => string;

const MAX_FILLED_IN = 1 << 20;

/** Replaces `{hdl}` and `{hdl:path}`. A long handle in many places could fill the memory, so the total is bounded. */
export function handleFiller(handle: string): FillIn {
  const [asPath, asComponent] = [encodePath(handle), encodeComponent(handle)];
  let room = MAX_FILLED_IN;
  return (template) =>
    template.replace(/\{hdl(:path)?\}/g, (_, path) => {
      const text = path ? asPath : asComponent;
      room -= text.length;
      if (room < 0) throw new MalformedError(`The locations of ${handle} grow by over ${MAX_FILLED_IN} characters.`);
      return text;
    });
}

export function locationsIn(root: XmlElement | undefined, fillIn: FillIn): Location[] {
  const elements = (root?.children ?? []).filter(({ name }) => LOCATION_ELEMENTS.includes(name.toLowerCase()));
  return elements.map(({ attributes }) => {
    const template = attributes.get('href_template');
    if (template === undefined || attributes.has('href')) return attributes;
    return new Map(attributes).set('href', fillIn(template));
  });
}

export function urlOf(location: Location): string | undefined {
  const href = location.get('href');
  return href && trimControls(href) ? href : undefined;
}
