import type { RestoreJson, VersionJson } from '@hdl/client/rest';
import { HdlError, printable } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { isRefusal, pathTo } from '../api/connection.ts';
import { goTo } from '../routes.ts';
import { Button, Checkbox } from '../ui/controls.tsx';
import { Acknowledgement, Dialog } from '../ui/dialog.tsx';
import { utcTime } from '../ui/format.ts';
import { useLoad } from '../ui/hooks.ts';
import { Await, Empty, HandleLink, Page, SignedIn } from '../ui/page.tsx';
import { Differences } from '../values/tables.tsx';

const VERSIONS_AT_ONCE = 20;
const ACTIONS = { create: 'Created', update: 'Changed', delete: 'Deleted' };

interface RestoreProps {
  readonly handle: string;
  /** A version number, or `before-N`. */
  readonly point: string;
  readonly onCancel: () => void;
}

/** The restore is bound to the record that its preview started from. */
function RestoreDialog({ handle, point, onCancel }: RestoreProps): VNode {
  const { api } = useAccount();
  const path = pathTo('history', handle);
  const [withAccess, setWithAccess] = useState(false);
  const query = { restore: point, withAccess };
  const preview = useLoad(
    async () => ({ ...(await api.call<RestoreJson>('POST', path, { query: { ...query, dryRun: true } })), query }),
    [api, withAccess],
  );
  const leftOut = preview.data?.json.leftOut ?? [];
  const revoked = leftOut.flatMap((item) => (item.reason === 'access' ? `${item.index} ${item.type}` : []));
  const [conflicts, setConflicts] = useState(0);

  async function restore(): Promise<void> {
    if (!preview.data) return;
    const { tag } = preview.data;
    try {
      await api.call('POST', path, {
        query: preview.data.query,
        headers: tag ? { 'If-Match': tag } : { 'If-None-Match': '*' },
      });
      goTo('handle', { handle });
    } catch (error) {
      if (!isRefusal(error, 412)) throw error;
      preview.reload();
      setConflicts(conflicts + 1);
      throw new HdlError(
        'CHANGED',
        'Someone changed this handle meanwhile, so nothing was done. Check the new preview.',
      );
    }
  }

  return (
    <Dialog
      title={`Restore the record as it was ${point.replace(/^(before-)?/, (before) => `${before ? 'before' : 'after'} version `)}?`}
      verb="Restore"
      onSubmit={restore}
      onCancel={onCancel}
    >
      <p>This makes a new version, with these changes:</p>
      <Await loaded={preview}>{({ json }) => <Differences changes={json.changes} />}</Await>
      {leftOut.some(({ reason }) => reason === 'private') && (
        <p>Private values that you could not read then stay out.</p>
      )}
      {revoked.length > 0 && <p>These were replaced or removed, and stay out: {printable(revoked.join(', '))}.</p>}
      {(withAccess || revoked.length > 0) && (
        <Checkbox
          label="Also bring back replaced secrets, keys and grants"
          value={withAccess}
          onChange={setWithAccess}
        />
      )}
      {conflicts > 0 && <Acknowledgement key={conflicts} />}
    </Dialog>
  );
}

interface VersionsProps {
  readonly handle: string;
  readonly below?: number;
  readonly onRestore: (point: string) => void;
}

function Version({
  version,
  time,
  author,
  action,
  changes,
  isNewest,
  onRestore,
}: VersionJson & Pick<VersionsProps, 'onRestore'> & { readonly isNewest: boolean }): VNode {
  return (
    <article class="card stack" aria-label={`Version ${version}`}>
      <div class="title">
        <div>
          <h2>
            {ACTIONS[action]} by <span class="mono">{printable(author)}</span>
          </h2>
          <small>
            Version {version} · {utcTime(time)}
          </small>
        </div>
        <div class="actions">
          {action !== 'create' && (
            <Button onClick={() => onRestore(`before-${version}`)}>Restore what was before</Button>
          )}
          {action !== 'delete' && !isNewest && (
            <Button onClick={() => onRestore(`${version}`)}>Restore this version</Button>
          )}
        </div>
      </div>
      <Differences changes={changes} />
    </article>
  );
}

/** One page of versions, and on request the pages below it. */
function Versions({ handle, below, onRestore }: VersionsProps): VNode {
  const { api } = useAccount();
  const [showsOlder, setShowsOlder] = useState(false);
  const query = { below, limit: VERSIONS_AT_ONCE + 1 };
  const loaded = useLoad(() => api.get<{ versions: VersionJson[] }>(pathTo('history', handle), query), [api]);
  if (isRefusal(loaded.error, 404) || loaded.data?.versions.length === 0) return <Empty>No change is on record.</Empty>;
  return (
    <Await loaded={loaded}>
      {({ versions }) => (
        <>
          {versions.slice(0, VERSIONS_AT_ONCE).map((version, position) => (
            <Version key={version.version} {...version} isNewest={!below && position === 0} onRestore={onRestore} />
          ))}
          {showsOlder ? (
            <Versions handle={handle} below={versions[VERSIONS_AT_ONCE - 1]?.version} onRestore={onRestore} />
          ) : (
            versions.length > VERSIONS_AT_ONCE && (
              <Button onClick={() => setShowsOlder(true)}>Show older versions</Button>
            )
          )}
        </>
      )}
    </Await>
  );
}

export function HistoryView({ handle }: { readonly handle: string }): VNode {
  const [point, setPoint] = useState<string>();
  return (
    <Page title="History" lead={<HandleLink handle={handle} />}>
      <SignedIn to="see the history">
        <Versions handle={handle} onRestore={setPoint} />
      </SignedIn>
      {point && <RestoreDialog handle={handle} point={point} onCancel={() => setPoint(undefined)} />}
    </Page>
  );
}
