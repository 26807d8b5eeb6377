// XML as it is found in handle values. Nothing here needs Node, so a browser can use it too.
export { childrenNamed, readXml, type XmlElement } from './read.ts';
export { escapeMarkup, MAX_XML_DEPTH, writeXml } from './write.ts';
