import type { Endpoint, Resolver } from '@hdl/client';
import { HdlError, hasCode } from '@hdl/core';
import { type ServerDirectory, type StoreSurvey, surveyStore } from '@hdl/directory';
import { identityValues } from '../look-up.ts';
import { interfacesOf, type ProbeOptions, probeAll } from '../probes.ts';
import { type Check, failureOf, type Report, skip, warning } from '../report.ts';
import {
  checkBindAddresses,
  checkCertificate,
  checkFileModes,
  checkInterfacesAreServed,
  checkOwnKey,
  checkPublicAddresses,
  checkSettings,
} from './files.ts';
import { checkIdentities, type LookUp } from './identities.ts';
import { checkHoming, checkPrefixRecords, intendedPrefixes } from './prefixes.ts';
import { checkRecords } from './records.ts';
import { checkReplication } from './replication.ts';
import { examineServer, servesPrefix } from './running-server.ts';

/** Tries every interface of the site record, and looks for mistakes in the directory, the server and the root. */
export async function testServer(
  directory: ServerDirectory,
  resolver: Resolver,
  options: ProbeOptions,
): Promise<Report> {
  const results = await probeAll(interfacesOf([directory.site]), options);
  const running = await examineServer(directory, results, options);
  const store = await examineStore(directory, running.endpoint !== undefined);
  const lookUp: LookUp = async (handle) =>
    store.survey?.records.get(handle) ?? identityValues(directory, resolver, handle);
  const [prefixChecks, identityChecks] = await Promise.all([
    checkPrefixes(directory, resolver, { ...options, endpoint: running.endpoint, survey: store.survey }),
    checkIdentities(directory, lookUp),
  ]);
  const checks = [
    ...checkSettings(directory),
    ...(await checkOwnKey(directory)),
    ...checkFileModes(directory),
    ...checkCertificate(directory),
    ...(await checkBindAddresses(directory)),
    ...checkPublicAddresses(directory),
    ...checkInterfacesAreServed(directory),
    ...running.checks,
    ...store.checks,
    ...prefixChecks,
    ...identityChecks,
    ...checkReplication(directory),
  ];
  return { test: 'Server', probes: results.map(({ probe }) => probe), checks };
}

async function examineStore(
  directory: ServerDirectory,
  serverAnswers: boolean,
): Promise<{ survey?: StoreSurvey | undefined; checks: Check[] }> {
  if (directory.type === 'cache') return { checks: [] };
  try {
    const admins = directory.settings.server_admins.map(({ handle }) => handle);
    const survey = await surveyStore(directory, admins);
    return { survey, checks: survey ? checkRecords(directory, survey) : [] };
  } catch (error) {
    const failure = failureOf(error);
    const servedByHandleNet = serverAnswers && hasCode(error, 'NOT_MIGRATED');
    return { checks: [servedByHandleNet ? warning(failure.finding, failure.fix) : failure] };
  }
}

interface Evidence extends ProbeOptions {
  readonly endpoint: Endpoint | undefined;
  readonly survey: StoreSurvey | undefined;
}

async function checkPrefixes(directory: ServerDirectory, resolver: Resolver, evidence: Evidence): Promise<Check[]> {
  const { type, settings } = directory;
  if (type === 'cache') return [];
  const intended = intendedPrefixes(directory);
  const answers = await Promise.all(intended.map((prefix) => isHomed(directory, prefix, evidence)));
  const homed = [...new Set([...(evidence.survey?.homedPrefixes ?? []), ...intended.filter((_, n) => answers[n])])];
  const refused = intended.filter((_, n) => answers[n] === false);
  const homing = evidence.endpoint || evidence.survey ? checkHoming(directory, homed, refused) : [];
  if (settings.independent) return [...homing, skip('An independent service has no prefix record at the root.')];
  const registered = [...new Set([...homed, ...settings.auto_homed_prefixes])];
  return [...homing, ...(await checkPrefixRecords(directory, resolver, registered))];
}

/** Of a stopped server: whether it will be once that has started. Undefined if there is no telling. */
async function isHomed(directory: ServerDirectory, prefix: string, evidence: Evidence): Promise<boolean | undefined> {
  const { endpoint, survey, timeoutMs } = evidence;
  if (!endpoint) {
    const atStart = directory.site.primary && directory.settings.auto_homed_prefixes.includes(prefix);
    return atStart || survey?.homedPrefixes.includes(prefix);
  }
  return servesPrefix(directory, endpoint, prefix, { timeoutMs }).catch((error: unknown) => {
    if (error instanceof HdlError) return undefined;
    throw error;
  });
}
