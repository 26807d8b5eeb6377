// Each converter turns a binary file into JSON text, and JSON into the binary file.
import {
  decodeLocalInfo,
  decodeRootInfo,
  decodeSite,
  decodeText,
  encodeLocalInfo,
  encodeRootInfo,
  encodeSite,
  inSource,
  isTextFile,
  localInfoFromJson,
  localInfoToJson,
  parseJson,
  siteFromJson,
  siteToJson,
  valuesFromJson,
  valueToJson,
} from '@hdl/core';

type Converter = (file: Buffer) => Buffer | string;

function converter(what: string, toJson: (file: Buffer) => unknown, toBinary: (json: unknown) => Buffer): Converter {
  return (file) => {
    if (isTextFile(file)) return toBinary(parseJson(decodeText(file)));
    const json = inSource(`This is neither JSON nor ${what} in binary form`, () => toJson(file));
    return JSON.stringify(json, null, 2);
  };
}

export const convertSiteInfo: Converter = converter(
  'a site record',
  (file) => siteToJson(decodeSite(file)),
  (json) => encodeSite(siteFromJson(json)),
);

export const convertLocalInfo: Converter = converter(
  'local site information',
  (file) => localInfoToJson(decodeLocalInfo(file)),
  (json) => encodeLocalInfo(localInfoFromJson(json)),
);

export const convertValues: Converter = converter(
  'a list of values',
  (file) => decodeRootInfo(file).map(valueToJson),
  (json) => encodeRootInfo(valuesFromJson(json)),
);
