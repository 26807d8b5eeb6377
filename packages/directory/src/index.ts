export { isOnThisMachine, reachOf, whyUnreachable } from './addresses.ts';
export { FileName } from './file-names.ts';
export type { ServerKeys } from './keys.ts';
export {
  checkServerKey,
  generateRsaKey,
  KEY_PAIRS,
  type KeyFiles,
  loadServerKeys,
  peekAtKey,
  readCertificateChain,
} from './keys.ts';
export { checkedStoreConfig, readServerDirectory } from './read.ts';
export type { HttpSettings } from './settings/http.ts';
export type { HttpListenerConfig, ListenerConfig, PageFiles, TcpListenerConfig } from './settings/listeners.ts';
export { PROTOCOLS_OF_KIND } from './settings/listeners.ts';
export type { LogConfig } from './settings/logs.ts';
export type { PullSettings, ReplicationSettings, SourceRule } from './settings/replication.ts';
export { readSourceFile } from './settings/replication.ts';
export type { ServiceSettings } from './settings/service.ts';
export type { Prompt, Respondent } from './setup/dialogue.ts';
export { type IndependentService, setUpIndependentService } from './setup/independent.ts';
export { planSetup } from './setup/interview.ts';
export { stepsAfterSetup } from './setup/next-steps.ts';
export { writeServerDirectory } from './setup/write.ts';
export { siteFileOf } from './site-record.ts';
export { homingTest, type StoreSurvey, surveyStore } from './store-survey.ts';
export type * from './types.ts';
