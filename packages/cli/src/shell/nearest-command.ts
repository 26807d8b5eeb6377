import { distance } from 'fastest-levenshtein';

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
