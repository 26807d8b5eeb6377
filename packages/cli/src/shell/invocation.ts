import { existsSync } from 'node:fs';
import type { Command, Config } from '@oclif/core';
import { distance } from 'fastest-levenshtein';

export type Invocation = { readonly kind: 'known'; readonly id: string; readonly argv: string[] } | UnknownCommand;

export interface UnknownCommand {
  readonly kind: 'unknown';
  readonly name: string;
  readonly wantsHelp: boolean;
}

type Flag = Command.Flag.Cached;

const HELP_OPTIONS = ['--help', '-help', '-h'];

/** Finds the command that the arguments name, and spells its options as oclif wants them. */
export function findInvocation(config: Config, argv: readonly string[]): Invocation {
  const words = argv[0] === 'help' && argv.length > 1 ? argv.slice(1) : argv;
  const [name = '', subcommand] = words;
  if (name === '' || [...HELP_OPTIONS, '--version'].includes(name)) return { kind: 'known', id: '', argv: [...argv] };

  const command = config.findCommand(`${name}:${subcommand}`) ?? config.findCommand(name);
  if (!command && !config.findTopic(name)) {
    return { kind: 'unknown', name, wantsHelp: words !== argv || argv.some((word) => HELP_OPTIONS.includes(word)) };
  }
  if (command?.id === name && isMistypedSubcommand(config, name, subcommand)) {
    return { kind: 'unknown', name: `${name} ${subcommand}`, wantsHelp: false };
  }
  return { kind: 'known', id: command?.id ?? name, argv: respellOptions(argv, Object.values(command?.flags ?? {})) };
}

/** After a command that has subcommands, a plain word that names no file is more likely a typo than an argument. */
function isMistypedSubcommand(config: Config, name: string, word = ''): boolean {
  const subcommands = config.commandIDs.filter((id) => id.startsWith(`${name}:`));
  return /^[a-z][a-z-]*$/i.test(word) && !existsSync(word) && nearestCommand(word, subcommands) !== undefined;
}

/** Handle.Net's tools take any option with one dash or two: `-format`, `--f`. */
function respellOptions(argv: readonly string[], flags: readonly Flag[]): string[] {
  const byName = new Map(flags.flatMap((flag) => namesOf(flag).map((name) => [name, flag])));
  const respelt: string[] = [];
  for (let at = 0; at < argv.length; at++) {
    const word = argv[at] as string;
    if (word === '--') return [...respelt, ...argv.slice(at)];
    const [, name, value] = /^--?([a-z][\w-]*)(=.*)?$/is.exec(word) ?? [];
    const isCluster = name && !byName.has(name) && [...name].every((letter) => byName.has(letter));
    respelt.push(!name || isCluster ? word : `${name.length > 1 ? '--' : '-'}${name}${value ?? ''}`);
    // An option's value, such as a passphrase, may itself start with a dash.
    if (name && !value && byName.get(name)?.type === 'option') respelt.push(...argv.slice(++at, at + 1));
  }
  return respelt;
}

function namesOf({ name, char, aliases = [] }: Flag): string[] {
  return [name, ...aliases, ...(char ? [char] : [])];
}

/** Compares with each command's last word, so that `backup` finds `dbtool backup`. */
export function nearestCommand(typed: string, ids: readonly string[]): string | undefined {
  const word = typed.toLowerCase().replace(/^hdl-/, '');
  const score = (id: string): number => {
    const name = id.replace(/.*:/, '').toLowerCase();
    const isPart = word.length > 3 && name.includes(word);
    return Math.min(distance(word, name), isPart ? 1 : Number.POSITIVE_INFINITY);
  };
  const [best] = ids.toSorted((a, b) => score(a) - score(b) || a.length - b.length);
  return best && score(best) <= Math.max(2, word.length / 3) ? best.replaceAll(':', ' ') : undefined;
}
