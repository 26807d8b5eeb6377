import type { ServerDirectory, StoreSurvey } from '@hdl/directory';
import { type Check, fail, pass, warning } from '../report.ts';

const EXAMPLES = 3;

/** The mistakes that show in the stored records. */
export function checkRecords({ settings }: ServerDirectory, { name, sample }: StoreSurvey): Check[] {
  if (!sample) return [pass(`The ${name} store can be read.`)];
  const among = `${sample.complete ? '' : 'the first '}${sample.size}`;
  const kinds = [
    {
      handles: sample.unresolvable,
      verdict: fail,
      trait: 'Stored in lower case, and missed by look-ups, which use upper case',
      fix: 'Store them in upper case, or set "case_sensitive" to yes.',
    },
    {
      handles: sample.withPublicSecret,
      verdict: warning,
      trait: 'With a secret key that is marked publicly readable',
      fix: 'Give each a new secret, with the permissions 1100.',
    },
    {
      handles: sample.publiclyWritable,
      verdict: warning,
      trait: 'With a value that is marked publicly writable',
      fix: 'Set its permissions to 1110. A batch file with 12 digits in that field is the usual cause.',
    },
    {
      handles: sample.withoutAdmin,
      verdict: warning,
      trait: `Without HS_ADMIN, so that ${settings.server_admin_full_access ? 'only a server admin' : 'nobody'} can change them`,
      fix: 'Add an HS_ADMIN value to each, as a server admin with "server_admin_full_access" on.',
    },
  ];
  const checks = kinds
    .filter(({ handles }) => handles.length > 0)
    .map(({ handles, verdict, trait, fix }) =>
      verdict(
        `${trait}: ${handles.length} of ${among} handles, such as ${handles.slice(0, EXAMPLES).join(', ')}.`,
        fix,
      ),
    );
  return [pass(`The ${name} store can be read. Handles looked at: ${among}.`), ...checks];
}
