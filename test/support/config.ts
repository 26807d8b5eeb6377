import { Settings } from '@hdl/core';
import { readStoreConfig } from '@hdl/storage/settings';
import { scratchFolder } from './hdl.ts';

export function configOf(serverConfig = {}, dir = scratchFolder()) {
  const settings = new Settings(serverConfig, 'config.dct');
  const config = readStoreConfig(dir, settings);
  settings.findings.throwIfProblems();
  return config;
}
