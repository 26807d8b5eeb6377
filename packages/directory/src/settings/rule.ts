/** What hdl does with one key of config.dct. Its texts are Markdown, for the reference. */
export type KeyRule =
  | { readonly use: 'honoured'; readonly fallback: string; readonly effect: string }
  /** `warn` marks a key whose author expects something that will not happen. */
  | { readonly use: 'ignored'; readonly reason: string; readonly warn: boolean };

export interface Block {
  readonly title: string;
  /** Where its keys belong, to end the sentence "It belongs ...". */
  readonly place: string;
  readonly keys: Readonly<Record<string, KeyRule>>;
  /** The keys whose values are blocks, or lists of blocks, with known keys of their own. */
  readonly inner?: Readonly<Record<string, Block>>;
}

export const honoured = (fallback: string, effect: string): KeyRule => ({ use: 'honoured', fallback, effect });
export const harmless = (reason: string): KeyRule => ({ use: 'ignored', reason, warn: false });
export const unsupported = (reason: string): KeyRule => ({ use: 'ignored', reason, warn: true });

/** One rule for several keys, which then share a row of the reference. */
export function each(names: string, rule: KeyRule): Record<string, KeyRule> {
  return Object.fromEntries(names.split(' ').map((name) => [name, rule]));
}
