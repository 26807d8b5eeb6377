/** Versions are packed into one number, so that `<` compares them. */
export function version(major: number, minor: number): number {
  return (major << 8) | minor;
}

export function formatVersion(packed: number): string {
  return `${packed >> 8}.${packed & 0xff}`;
}

export const CURRENT_VERSION = version(2, 11);

/** RFC 3652, section 2.2.2.1. Those for homing and replication are Handle.Net's. */
export const OpCode = {
  resolve: 1,
  getSiteInfo: 2,
  create: 100,
  delete: 101,
  addValues: 102,
  removeValues: 103,
  modifyValues: 104,
  listHandles: 105,
  answerChallenge: 200,
  verifyChallenge: 201,
  home: 300,
  unhome: 301,
  listPrefixes: 302,
  setUpSession: 400,
  endSession: 401,
  exchangeSessionKey: 402,
  nextTransactionId: 1000,
  retrieveTransactions: 1001,
  dump: 1002,
  backup: 1003,
} as const;

/** RFC 3652, section 2.2.2.3. The last three are Handle.Net's. */
export const Flag = {
  /** The top bit. It is negative so that it survives JavaScript's signed bit operators. */
  authoritative: 1 << 31,
  certify: 0x40000000,
  encrypt: 0x20000000,
  recursive: 0x10000000,
  cacheCertify: 0x08000000,
  continuous: 0x04000000,
  keepAlive: 0x02000000,
  publicOnly: 0x01000000,
  requestDigest: 0x00800000,
  overwrite: 0x00400000,
  mintNewSuffix: 0x00200000,
  doNotRefer: 0x00100000,
} as const;

/** RFC 3652, section 2.2.2.2. */
export const ResponseCode = {
  success: 1,
  serverError: 2,
  tooBusy: 3,
  protocolError: 4,
  notSupported: 5,
  recursionTooDeep: 6,
  readOnly: 7,
  handleNotFound: 100,
  handleExists: 101,
  invalidHandle: 102,
  valuesNotFound: 200,
  valueExists: 201,
  invalidValue: 202,
  siteOutOfDate: 300,
  notResponsible: 301,
  serviceReferral: 302,
  prefixReferral: 303,
  notAuthorized: 400,
  insufficientPermissions: 401,
  authenticationNeeded: 402,
  authenticationFailed: 403,
  invalidCredential: 404,
  authenticationTimedOut: 405,
  authenticationError: 406,
  sessionUnknown: 500,
  sessionFailed: 501,
  invalidSessionKey: 502,
  rsaKeyNeeded: 503,
  invalidSessionSetup: 504,
  sessionMessageRejected: 505,
} as const;

/** Whether the code says that there is no such handle, or no such value. That is an answer, and no failure. */
export function isAbsent(code: number): boolean {
  return code === ResponseCode.handleNotFound || code === ResponseCode.valuesNotFound;
}
