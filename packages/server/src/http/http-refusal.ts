import { HdlError, ResponseCode } from '@hdl/core';

/** A request that is turned away before it becomes an operation. */
export class HttpRefusal extends HdlError {
  readonly status: number;
  readonly responseCode: number;

  constructor(status: number, message: string, responseCode: number = ResponseCode.protocolError) {
    super('HTTP_REFUSAL', message);
    this.status = status;
    this.responseCode = responseCode;
  }
}
