import { asInteger, asObject, asText, type JsonObject, MAX_INDEX, MalformedError } from '@hdl/core';
import type { Page } from '@hdl/storage';
import { percentDecode } from '../target.ts';

export const MAX_PARAMETERS = 4096;
const NONE: readonly string[] = [];

/** The parameters of a request, from its query and perhaps its body. Of a repeated one, the first counts. */
export class Parameters {
  private readonly byName = new Map<string, string[]>();
  private count = 0;

  addForm(form: string): void {
    if (form === '') return;
    for (const pair of form.split('&', MAX_PARAMETERS + 1)) {
      const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
      this.add(formDecode(pair.slice(0, equals)), formDecode(pair.slice(equals + 1)));
    }
  }

  /** An array repeats its parameter. */
  addJson(json: unknown): void {
    for (const [name, field] of Object.entries(asObject(json, 'The body'))) {
      for (const value of [field ?? []].flat()) this.add(name, asText(value, 'A parameter'));
    }
  }

  names(): string[] {
    return [...this.byName.keys()].filter((name) => name !== '');
  }

  all(name: string): readonly string[] {
    return this.byName.get(name) ?? NONE;
  }

  text(name: string): string | undefined {
    return this.all(name)[0];
  }

  required(name: string): string {
    const text = this.text(name);
    if (!text) throw new MalformedError(`The parameter "${name}" is missing.`);
    return text;
  }

  boolean(name: string, fallback = false): boolean {
    const text = this.text(name);
    return text === undefined ? fallback : /^(|true|yes)$/i.test(text);
  }

  integer(name: string, least = -MAX_INDEX - 1, most = MAX_INDEX): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : asInteger(text, `"${name}"`, least, most);
  }

  indexes(): number[] {
    return this.all('index').map((text) => asInteger(text, '"index"', -MAX_INDEX - 1, MAX_INDEX));
  }

  private add(name: string, value: string): void {
    if (++this.count > MAX_PARAMETERS) throw new MalformedError(`There are more than ${MAX_PARAMETERS} parameters.`);
    const values = this.byName.get(name);
    if (values) values.push(value);
    else this.byName.set(name, [value]);
  }
}

function formDecode(raw: string): string {
  const text = percentDecode(raw, 'form');
  if (!text.isWellFormed()) throw new MalformedError('A parameter is not UTF-8.');
  return text;
}

export function pageOf(page: number, size: number): Page {
  return { offset: Math.min(page * size, Number.MAX_SAFE_INTEGER), limit: size };
}

/** Paging takes both `page` and `pageSize`, neither negative. A size of 0 alone is how clients ask for just the count. */
export function pagingOf(parameters: Parameters): { readonly range: Page; readonly echo: JsonObject } {
  const page = parameters.integer('page') ?? -1;
  const pageSize = parameters.integer('pageSize') ?? -1;
  if (page >= 0 && pageSize >= 0) return { range: pageOf(page, pageSize), echo: { page, pageSize } };
  return { range: pageSize === 0 ? { limit: 0 } : {}, echo: {} };
}
