// What an extension module sees. docs/api.md is its manual, and these shapes are kept for good.
import type { IncomingHttpHeaders } from 'node:http';
import type { DctObject, ErrorLog, MaybePromise, ValueJson } from '@hdl/core';
import type { LoggedChange } from '@hdl/storage';

export interface ExtensionRequest {
  /** What stands for a final `{name}` of the route's path, decoded. */
  readonly rest: string;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  /** `INDEX:HANDLE`, if the caller has proven one. */
  readonly identity: string | undefined;
  isServerAdmin(): Promise<boolean>;
  bytes(): Promise<Buffer>;
  json(): Promise<unknown>;
}

export interface ExtensionReply {
  readonly status?: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly json?: unknown;
  readonly body?: string | Buffer;
  /** Of `body`. */
  readonly type?: string;
}

export interface ExtensionRoute {
  readonly method: string;
  /** The whole path, from /api/extensions/ on. */
  readonly path: string;
  readonly handler: (request: ExtensionRequest) => MaybePromise<ExtensionReply | undefined>;
}

export type ChangeListener = (change: Omit<LoggedChange, 'id'>) => unknown;

/** The argument of a module's default export. */
export interface ExtensionHost {
  readonly config: DctObject;
  readonly folder: string;
  readonly log: ErrorLog;
  route(method: string, path: string, handler: ExtensionRoute['handler']): void;
  onChange(listener: ChangeListener): void;
  onStop(listener: () => unknown): void;
  /** The public values of a stored handle. */
  read(handle: string): Promise<ValueJson[] | undefined>;
}
