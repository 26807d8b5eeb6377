/** The files of a server directory, under the names that Handle.Net gives them. */
export const FileName = {
  config: 'config.dct',
  siteJson: 'siteinfo.json',
  siteBinary: 'siteinfo.bin',
  serverKey: 'privkey.bin',
  serverPublicKey: 'pubkey.bin',
  adminKey: 'admpriv.bin',
  adminPublicKey: 'admpub.bin',
  replicationKey: 'replpriv.bin',
  replicationPublicKey: 'replpub.bin',
  replicationSource: 'txnsrcsv.bin',
  replicationStatus: 'txnstat.dct',
  replicationCondition: 'replication-status.json',
  certificate: 'serverCertificate.pem',
  certificateKey: 'serverCertificatePrivateKey.bin',
  contact: 'contactdata.dct',
  bundle: 'sitebndl.zip',
} as const;
