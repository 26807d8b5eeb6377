import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decodeText, HdlError, type Settings } from '@hdl/core';
import { readFileAs } from '@hdl/core/node';

const FILE_NAME = 'handle-dspace-plugin.cfg';
const ENDPOINT_KEY = 'dspace.handle.endpoint';
const EXAMPLE = `${ENDPOINT_KEY}1 = https://repo.example/server`;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

interface Property {
  readonly line: number;
  readonly value: string;
}

/** Java's properties format. The last of two equal keys counts. */
export function parseProperties(text: string): Map<string, Property> {
  const properties = new Map<string, Property>();
  const lines = text.split(/\r\n?|\n/).map((line) => line.trimStart());
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1;
    let part = lines[at] ?? '';
    if (part === '' || /^[#!]/.test(part)) continue;
    let entry = '';
    for (; endsInEscape(part); part = lines[++at] ?? '') entry += part.slice(0, -1);
    entry += part;
    const [, key = '', value = ''] = /^((?:\\.|[^\\=:\s])*)\s*[=:]?\s*(.*)$/s.exec(entry) ?? [];
    properties.set(undoEscapes(key), { line, value: undoEscapes(value) });
  }
  return properties;
}

function endsInEscape(text: string): boolean {
  let backslashes = 0;
  while (text[text.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function undoEscapes(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[character] ?? character),
  );
}

/** The base URLs of the DSpace sites, from the server directory or else the current one. */
export function readDspaceEndpoints(directory: string, settings: Settings): string[] {
  const { problems } = settings.findings;
  const path = [join(directory, FILE_NAME), resolve(FILE_NAME)].find((candidate) => existsSync(candidate));
  if (!path) {
    settings.reject('storage_class', `needs the file ${join(directory, FILE_NAME)}, with a line like: ${EXAMPLE}`);
    return [];
  }
  try {
    const properties = readFileAs(path, (file) => parseProperties(decodeText(file)));
    const endpoints = [...properties].filter(([key]) => key.toLowerCase().startsWith(ENDPOINT_KEY));
    if (endpoints.length === 0) problems.push(`${path} names no DSpace site. Add a line like: ${EXAMPLE}`);
    for (const [key, { line, value }] of endpoints) {
      if (isBaseUrl(value.trim())) continue;
      problems.push(
        `${path}, line ${line}: ${key} must be an http or https URL with no login or query, like: ${EXAMPLE}`,
      );
    }
    return endpoints.map(([, { value }]) => value.trim().replace(/(?<!\/)\/+$/, ''));
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    problems.push(error.message);
    return [];
  }
}

function isBaseUrl(text: string): boolean {
  return /^https?:\/\/[^\s@?#]+$/i.test(text) && URL.canParse(text);
}
