import { existsSync } from 'node:fs';
import { Args, Flags } from '@oclif/core';

export const serverDirArg = Args.string({
  description: 'The server directory. Default: HDL_SERVER_DIR, else this folder if it has a config.dct, else ./svr_1.',
  ignoreStdin: true,
});

export function serverDirOrDefault(given: string | undefined): string {
  return given ?? (process.env.HDL_SERVER_DIR || (existsSync('config.dct') ? '.' : './svr_1'));
}

export const configDirFlag = Flags.string({
  env: 'HDL_CONFIG_DIR',
  helpValue: 'DIR',
  summary: 'The client settings. Default: ~/.handle.',
});

export const clientFlags = {
  site: Flags.string({
    env: 'HDL_SITE',
    helpValue: 'DIR|SITEFILE|HOST:PORT',
    summary: 'Send every request to this site, and none to the root.',
  }),
  'config-dir': configDirFlag,
};

export const passphraseFlags = {
  'passphrase-file': Flags.string({
    env: 'HDL_PASSPHRASE_FILE',
    helpValue: 'FILE',
    summary: 'Holds the passphrase of an encrypted key. HDL_PASSPHRASE, a pipe or the prompt serve too.',
  }),
};

export const identityFlags = {
  id: Flags.string({ env: 'HDL_ID', helpValue: 'INDEX:HANDLE', summary: 'The identity to act as.' }),
  key: Flags.string({ env: 'HDL_KEY', helpValue: 'FILE', summary: 'Its private key, in Handle, PEM or JWK form.' }),
  'secret-file': Flags.string({
    env: 'HDL_SECRET_FILE',
    helpValue: 'FILE',
    summary: 'Its secret key, in place of --key.',
  }),
  ...passphraseFlags,
};

export const encodingFlag = Flags.string({
  env: 'HDL_ENCODING',
  helpValue: 'NAME',
  summary: 'The code page of a file that is not Unicode, such as windows-1252.',
});

export const yesFlag = Flags.boolean({ char: 'y', env: 'HDL_YES', summary: 'Do not ask before going ahead.' });

export const withAccessFlag = Flags.boolean({
  summary: 'Also bring back secrets, keys, groups and grants that have since been replaced or removed.',
});
