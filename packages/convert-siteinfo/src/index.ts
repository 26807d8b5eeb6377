export { convertDct } from './dct.ts';
export { convertLocalInfo, convertSiteInfo, convertValues } from './records.ts';
