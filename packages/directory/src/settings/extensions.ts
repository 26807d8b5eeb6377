import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type DctObject, type Settings, setting } from '@hdl/core';

const EXTENSION_KEYS = {
  module: setting.text('The path of a JavaScript file.'),
  config: setting.foreignBlock('Its own settings.'),
};

export interface ExtensionConfig {
  readonly name: string;
  /** An absolute path. */
  readonly module: string;
  readonly config: DctObject;
  /** Notes among the findings that it failed to load. */
  failed(cause: string): void;
}

function readExtension(table: Settings, name: string): ExtensionConfig | undefined {
  const block = table.readOne(name, setting.block(''));
  const { module, config } = block.read(EXTENSION_KEYS);
  for (const key of block.names().filter((key) => !Object.hasOwn(EXTENSION_KEYS, key))) {
    block.warn(key, 'is not read. An extension has "module", and its own settings in "config"');
  }
  const path = resolve(dirname(table.file), module ?? '');
  const failed = (cause: string): void => table.reject(name, `is an extension that failed to load. ${cause}`);
  // The name becomes a folder and part of a URL.
  if (!/^[a-z0-9][\w-]*$/i.test(name)) table.reject(name, 'cannot name an extension: use letters, digits, - and _');
  else if (!module) table.reject(name, 'needs "module", the path of a JavaScript file');
  else if (!existsSync(path)) failed(`There is no file ${path}.`);
  else return { name, module: path, config, failed };
  return undefined;
}

export const EXTENSIONS_BLOCK = {
  extensions: setting.refine(
    setting.block('A block with one block for each JavaScript extension: its `module` and `config`.'),
    (table) => table.names().flatMap((name) => readExtension(table, name) ?? []),
  ),
};
