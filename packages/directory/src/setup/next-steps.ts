import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { formatReference } from '@hdl/core';
import { FileName } from '../file-names.ts';
import { adminOf, configOf } from './contents.ts';
import { PREFIX_PLACEHOLDER, type SetupPlan } from './plan.ts';

/** What is left for the operator to do once the plan has been written. `hdl` spells out a command. */
export function stepsAfterSetup(path: string, plan: SetupPlan, hdl: (...words: string[]) => string): string[] {
  const file = (name: string): string => join(path, name);
  const admin = formatReference(adminOf(plan));
  const steps: string[] = [];
  if (plan.role !== 'cache' && !plan.independent) {
    steps.push(`Send ${file(FileName.bundle)} to your prefix administrator. It holds no private key.`);
    if (JSON.stringify(configOf(plan)).includes(PREFIX_PLACEHOLDER))
      steps.push(`Put your prefix in place of each ${PREFIX_PLACEHOLDER} in ${file(FileName.config)}.`);
  }
  if (plan.role === 'mirror') {
    const publicKey = file(FileName.replicationPublicKey);
    steps.push(`See that ${admin} holds the key in ${publicKey}, and is in the primary's "replication_admins".`);
    if (!existsSync(file(FileName.replicationSource))) {
      steps.push(
        `Save the primary's site record: ${hdl('getsiteinfo', 'HOST', 'PORT', file(FileName.replicationSource))}`,
      );
    }
  }
  steps.push(`Start the server: ${hdl('server', path)}`, `Check it: ${hdl('testtool', 'server', path)}`);
  if (plan.independent && plan.role === 'primary') {
    const identity = ['--site', path, '--id', admin, '--key', file(FileName.adminKey)];
    steps.push(`Load handles from a batch file: ${hdl('genericbatch', 'FILE', ...identity)}`);
  }
  return steps;
}
