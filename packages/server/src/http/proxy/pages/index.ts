import type { IncomingMessage } from 'node:http';
import { type HandleValue, ResponseCode } from '@hdl/core';
import { pathOfHandle } from '../encoding.ts';
import { isPrefixOnly, type Problem } from '../problems.ts';
import type { ProxyResponse } from '../send.ts';
import { HELP_PAGE, problemPage, QUERY_PAGE, valuesPage } from './built-in.ts';
import type { CustomPages, PageKey } from './custom.ts';
import { HTML } from './html.ts';
import { BUILT_IN_POLICY, CUSTOM_POLICY } from './layout.ts';
import { fillPage, type PageKeys } from './placeholders.ts';
import { valueRows } from './value-rows.ts';

function page(body: string, policy: string): ProxyResponse {
  const headers = { 'Content-Type': HTML, 'Content-Security-Policy': policy, 'X-Content-Type-Options': 'nosniff' };
  return { status: 200, headers, body };
}

function problemKeys({ handle = '', error, code, namespace }: Problem, defaultContact: string): PageKeys {
  const yesOrNo = (fact: boolean): string => (fact ? 'Yes' : 'No');
  return {
    HANDLE: handle,
    ERROR: error,
    TRACE: '',
    HANDLE_URL: pathOfHandle(handle),
    TRAILING_SLASH: yesOrNo(handle.endsWith('/')),
    NOSLASH_HANDLE_URL: pathOfHandle(handle.replace(/\/$/, '')),
    PREFIX_ONLY: yesOrNo(isPrefixOnly(handle)),
    SERVER_ERROR: yesOrNo(code === ResponseCode.serverError),
    NS_STATUS: namespace?.status ?? 'active',
    NS_STATUS_MSG: namespace?.statusMessage,
    HAS_NS_STATUS_MSG: namespace?.statusMessage && 'Yes',
    DEFAULT_CONTACT: defaultContact,
    NS_CONTACT: namespace?.contact ?? defaultContact,
    HAS_NS_CONTACT: namespace?.contact && 'Yes',
  };
}

/** The operator's page where there is one, and else ours. */
export class Pages {
  readonly help = page(HELP_PAGE, BUILT_IN_POLICY);
  private readonly customPages: CustomPages;
  private readonly contact: string;

  constructor(customPages: CustomPages, contact: string) {
    this.customPages = customPages;
    this.contact = contact;
  }

  query(request: IncomingMessage): ProxyResponse {
    return this.custom('query_page', request, () => ({})) ?? page(QUERY_PAGE, BUILT_IN_POLICY);
  }

  values(request: IncomingMessage, handle: string, values: readonly HandleValue[]): ProxyResponse {
    const keys = (): PageKeys => ({ HANDLE: handle, VALUES: valueRows(values) });
    return this.custom('response_page', request, keys) ?? page(valuesPage(handle, values), BUILT_IN_POLICY);
  }

  problem(request: IncomingMessage, problem: Problem): ProxyResponse {
    const keys = (): PageKeys => ({ ...problemKeys(problem, this.contact), REFERER: request.headers.referer });
    const answer =
      this.custom('error_page', request, keys) ?? page(problemPage(problem, this.contact), BUILT_IN_POLICY);
    return { ...answer, status: problem.status, code: problem.code };
  }

  private custom(key: PageKey, request: IncomingMessage, keys: () => PageKeys): ProxyResponse | undefined {
    const text = this.customPages(key, request.headers.host);
    return text === undefined ? undefined : page(fillPage(text, { CONTEXT_PATH: '', ...keys() }), CUSTOM_POLICY);
  }
}
