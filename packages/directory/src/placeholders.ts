/** What set-up writes where the operator's prefix belongs, when it was not told the prefix. */
export const PREFIX_PLACEHOLDER = 'YOUR_PREFIX';

const PLACEHOLDER = /YOUR_PREFIX|YOUR_NAMING_AUTHORITY|\$\{[^}]*\}|\$[A-Z_]{2}\w*|\{\{[^}]*\}\}/;

/** Set-up's placeholder, or a variable that a container's template left unexpanded. */
export function placeholderIn(text: string): string | undefined {
  return PLACEHOLDER.exec(text)?.[0];
}
