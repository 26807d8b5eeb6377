// Handle values for tests, as the store and the protocol have them, and as the REST API writes them.
import { ALL_RIGHTS, encodeAdmin, makeValue } from '@hdl/core';

export const urlValue = (address, rest?) => makeValue(1, 'URL', `${address}`, rest);
export const adminValue = (identity, rights = ALL_RIGHTS, index = 100) =>
  makeValue(index, 'HS_ADMIN', encodeAdmin({ handle: identity.handle, index: identity.index, rights }));

export const urlJson = (data, index = 1) => ({ index, type: 'URL', data });

/** An HS_ADMIN value for a user. The rights are written as the REST API does, list handles first. */
export const grant = ({ handle, index }, permissions = '111111111111', at = 100) => ({
  index: at,
  type: 'HS_ADMIN',
  data: { format: 'admin', value: { handle, index, permissions } },
});
