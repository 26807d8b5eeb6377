/** Handle.Net's scripts that make sense only with Java or its databases, and what to use in their place. */
export const JAVA_ONLY_SCRIPTS: ReadonlyMap<string, string> = new Map([
  ['bdbje-util', 'hdl dblist, hdl dbresolve and hdl dbtool check'],
  ['recoverbdbje', "hdl dbtool restore, or hdl migrate for Berkeley DB's checkpoint dumps"],
  ['recoverjdb', 'hdl dbtool restore'],
  ['migrate-storage-to-bdbje', 'hdl dbtool copy, or hdl migrate to leave Handle.Net'],
  ['splitrecoverylog', 'hdl splitserver'],
  ['oldadmintool', 'hdl admintool'],
  ['java', "hdl dbtool export and import, or a Node script that imports 'hdl'"],
  ['jython', "a Node script that imports 'hdl'"],
]);
