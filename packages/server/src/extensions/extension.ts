import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type DctObject, type ErrorLog, HdlError, isPublic, valueToJson } from '@hdl/core';
import type { ServerParts } from '../service/parts.ts';
import { ChangeFeed } from './change-feed.ts';
import type { ChangeListener, ExtensionHost, ExtensionRoute } from './types.ts';

const METHOD = /^(GET|POST|PUT|DELETE)$/;
const PATH = /^(\/[\w.~-]+)*(\/|\/\{\w+\})?$/;

/** One module, and what it has asked for. */
export class Extension {
  readonly routes: ExtensionRoute[] = [];
  private readonly name: string;
  private readonly parts: ServerParts;
  private readonly folder: string;
  private readonly log: ErrorLog;
  private readonly changeListeners: ChangeListener[] = [];
  private readonly stopListeners: (() => unknown)[] = [];
  private feed: ChangeFeed | undefined;
  private isSetUp = false;

  constructor(name: string, parts: ServerParts) {
    const { errors } = parts.logs;
    const signed = (message: string): string => `Extension ${name}: ${message}`;
    this.name = name;
    this.parts = parts;
    this.folder = join(parts.directory.path, 'extensions', name);
    this.log = {
      info: (message) => errors.info(signed(message)),
      warn: (message) => errors.warn(signed(message)),
      error: (message, cause) => errors.error(signed(message), cause),
    };
  }

  async load(modulePath: string, config: DctObject): Promise<void> {
    if (!statSync(modulePath, { throwIfNoEntry: false })?.isFile()) throw mistake(`There is no file ${modulePath}.`);
    const { default: setUp } = await import(pathToFileURL(modulePath).href);
    if (typeof setUp !== 'function') throw mistake('Its default export must be a function.');
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    await setUp(this.host(config));
    this.isSetUp = true;
  }

  async start(): Promise<void> {
    const { log } = this.parts.store;
    if (this.changeListeners.length === 0) return;
    if (!log) {
      this.log.warn('This storage keeps no change log, so no changes are told.');
      return;
    }
    const tell: ChangeListener = async (change) => {
      for (const listener of this.changeListeners) await listener(change);
    };
    this.feed = new ChangeFeed(log, `${this.folder}.position.json`, tell, this.log);
    await this.feed.start();
  }

  async stop(): Promise<void> {
    await this.feed?.stop();
    for (const listener of this.stopListeners) {
      await (async () => listener())().catch((error) => this.log.error('It failed to stop', error));
    }
  }

  private host(config: DctObject): ExtensionHost {
    const add = <T>(list: T[], item: T, listener: unknown = item): void => {
      if (this.isSetUp) throw mistake('Routes and listeners must be added before the default export has finished.');
      if (typeof listener !== 'function') throw mistake('A handler or listener must be a function.');
      list.push(item);
    };
    return {
      config,
      folder: this.folder,
      log: this.log,
      route: (method, path, handler) => add(this.routes, { ...this.placeOf(method, path), handler }, handler),
      onChange: (listener) => add(this.changeListeners, listener),
      onStop: (listener) => add(this.stopListeners, listener),
      read: async (handle) => (await this.parts.store.read(handle))?.values.filter(isPublic).map(valueToJson),
    };
  }

  private placeOf(method: string, ownPath: string): Pick<ExtensionRoute, 'method' | 'path'> {
    if (!METHOD.test(method)) throw mistake(`The method "${method}" is not GET, POST, PUT or DELETE.`);
    if (!PATH.test(ownPath)) throw mistake(`The path "${ownPath}" must look like /report or /report/{handle}.`);
    const path = `/api/extensions/${this.name}${ownPath.replace(/\/$/, '').replace(/\{\w+\}/, '{rest}')}`;
    if (this.routes.some((route) => route.method === method && route.path === path)) {
      throw mistake(`It adds ${method} ${ownPath} twice.`);
    }
    return { method, path };
  }
}

function mistake(message: string): HdlError {
  return new HdlError('BAD_EXTENSION', message);
}
