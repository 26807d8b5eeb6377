import { foldCase, printable, UsageError, type ValueJson } from '@hdl/core';
import { colour, counted, JsonReport, printLines, printStyled } from '../terminal/output.ts';
import { describeValue } from './differences.ts';
import { type RestFlags, withServers } from './servers.ts';

interface Found {
  readonly handle: string;
  readonly values: readonly ValueJson[];
}

export async function search(conditions: readonly string[], flags: RestFlags): Promise<void> {
  const types = new Set(conditions.map(typeOf));
  const report = flags.json ? new JsonReport('handles') : undefined;
  const values = Boolean(report || process.stdout.isTTY);
  const show = (items: unknown[]): Promise<void> => {
    if (!values) return printLines((items as string[]).map(printable));
    return report
      ? report.add(items as Found[])
      : printStyled((items as Found[]).flatMap((found) => matchLines(found, types)));
  };
  let count = 0;
  await withServers(flags, undefined, async (servers) => {
    for (const server of servers.all) {
      const parameters = { match: conditions, prefix: flags.prefix, values };
      for await (const items of (await server.list({ method: 'GET', route: '/api/search', parameters })).items) {
        count += items.length;
        await show(items);
      }
    }
  });
  if (report) await report.end({ count });
  else if (process.stderr.isTTY) console.error(`${counted(count, 'handle')} found.`);
}

function typeOf(condition: string): string {
  if (condition.indexOf('=') > 0) return foldCase(condition.slice(0, condition.indexOf('=')));
  throw new UsageError(`"${condition}" is not of the form TYPE=PATTERN.`, {
    remedy: "Write it like 'URL=https://example.org/*', with the quotes.",
  });
}

function matchLines({ handle, values }: Found, types: ReadonlySet<string>): string[] {
  const searched = values.filter(({ type }) => types.has(foldCase(type)));
  return [colour.bold(printable(handle)), ...searched.map((value) => `  ${describeValue(value)}`)];
}
