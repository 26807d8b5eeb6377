// Who may do what, written from the Handle System's rules and sharing no code with the server.
// `records` maps a handle in upper case to its values: { index, type, bits, text | admin | members }.
// A caller is { handle, index }, with `isRoot` for a full-access administrator, or undefined for nobody.

const [ADMIN_READ, ADMIN_WRITE, PUBLIC_READ, PUBLIC_WRITE] = [8, 4, 2, 1];
const [ADD_HANDLE, DELETE_HANDLE, ADD_PREFIX, MODIFY, REMOVE, ADD] = [0x1, 0x2, 0x4, 0x10, 0x20, 0x40];
const [MODIFY_ADMIN, REMOVE_ADMIN, ADD_ADMIN, READ, LIST] = [0x80, 0x100, 0x200, 0x400, 0x800];

const upper = (text) => text.toUpperCase();
const isAdmin = ({ type }) => /^HS_ADMIN($|\.)/i.test(type);
const at = (values, index) => values?.find((value) => value.index === index);
const union = (masks) => masks.reduce((all, mask) => all | mask, 0);
const replacing = (old, values) => [...old.filter(({ index }) => !at(values, index)), ...values];

function admits(records, entry, caller, seen = new Set()) {
  const name = `${entry.index}:${upper(entry.handle)}`;
  if (upper(entry.handle) === upper(caller.handle) && [0, caller.index].includes(entry.index)) return true;
  if (seen.has(name)) return false;
  seen.add(name);
  const group = at(records.get(upper(entry.handle)), entry.index);
  if (!/^HS_VLIST($|\.)/i.test(group?.type)) return false;
  return (group.members ?? []).some((member) => admits(records, member, caller, seen));
}

const toAdd = (value) => (isAdmin(value) ? ADD_ADMIN : ADD);
const toRemove = (value) => (isAdmin(value) ? REMOVE_ADMIN : REMOVE);

function toModify(old, value) {
  if (isAdmin(old)) return isAdmin(value) ? MODIFY_ADMIN : MODIFY | REMOVE_ADMIN;
  if (isAdmin(value)) return MODIFY | ADD_ADMIN;
  const changesSystemType =
    upper(old.type) !== upper(value.type) && [old, value].some(({ type }) => /^HS_/i.test(type));
  return old.bits & PUBLIC_WRITE && !changesSystemType ? 0 : MODIFY;
}

function toOverwrite(old, value) {
  if (!old) return toAdd(value);
  return JSON.stringify(old) === JSON.stringify(value) ? 0 : toModify(old, value);
}

/** Gives the response code, with the `values` shown by a read or the record `after` a write (null if deleted). */
export function predict(records, caller, { kind, handle, values, indexes, overwrite, publicOnly }) {
  const old = records.get(upper(handle));
  const holds = (rights, record = old) =>
    caller.isRoot ||
    (record ?? []).some(
      (value) =>
        isAdmin(value) &&
        value.admin &&
        (value.admin.rights & rights) === rights &&
        admits(records, value.admin, caller),
    );
  const mayCreate = () =>
    upper(handle).startsWith('0.NA/')
      ? holds(ADD_PREFIX, records.get(upper(handle).replace(/\.\d+$/, '')) ?? [])
      : holds(ADD_HANDLE, records.get(`0.NA/${handle.split('/')[0]}`) ?? []);
  const mayOverwrite = (dropped) => {
    const rights = union([
      ...values.map((value) => toOverwrite(at(old, value.index), value)),
      ...dropped.map(toRemove),
    ]);
    const allOpen =
      values.length > 0 && values.every((value) => at(old, value.index) && !toModify(at(old, value.index), value));
    return (rights === 0 && allOpen) || holds(rights);
  };
  const decide = (isAllowed, result) => (isAllowed ? { code: 1, ...result } : { code: 400 });

  if (kind === 'resolve') {
    if (!old) return { code: 100 };
    const chosen = old.filter(({ index }) => indexes.length === 0 || indexes.includes(index));
    const shown = chosen.filter(({ bits }) => !publicOnly || bits & PUBLIC_READ);
    if (shown.length === 0) return { code: 200 };
    if (shown.every(({ bits }) => bits & PUBLIC_READ)) return { code: 1, values: shown };
    if (shown.some(({ bits }) => !(bits & (PUBLIC_READ | ADMIN_READ)))) return { code: 401 };
    return caller ? decide(holds(READ), { values: shown }) : { code: 402 };
  }
  if (kind === 'modifyValues') {
    if (!old) return { code: 100 };
    for (const value of values) {
      if (!at(old, value.index)) return { code: 200 };
      if (!(at(old, value.index).bits & ADMIN_WRITE)) return { code: 401 };
      if (!caller && toModify(at(old, value.index), value)) return { code: 402 };
    }
    const rights = union(values.map((value) => toModify(at(old, value.index), value)));
    return decide(rights === 0 || holds(rights), { after: replacing(old, values) });
  }
  if (kind === 'create' && old && !overwrite) return { code: 101 };
  if (!caller) return { code: 402 };
  if (kind === 'listHandles') return decide(holds(LIST));
  if (kind === 'home') return decide(caller.isRoot);
  if (kind === 'create' && !old) return decide(mayCreate(), { after: values });
  if (!old) return { code: 100 };
  if (kind === 'delete') return decide(holds(DELETE_HANDLE), { after: null });
  if (kind === 'create') {
    const byValues = mayOverwrite(old.filter(({ index }) => !at(values, index)));
    return decide(byValues || holds(ADD_ADMIN) || (holds(DELETE_HANDLE) && mayCreate()), { after: values });
  }
  if (kind === 'addValues') {
    if (!overwrite && values.some(({ index }) => at(old, index))) return { code: 201 };
    return decide(mayOverwrite([]), { after: replacing(old, values) });
  }
  if (indexes.some((index) => !at(old, index))) return { code: 200 };
  const rights = union(indexes.map((index) => toRemove(at(old, index))));
  return decide(holds(rights), { after: old.filter(({ index }) => !indexes.includes(index)) });
}

/** The values that the caller can get by asking for each alone. */
export function mayRead(records, caller, handle) {
  const canGet = ({ index }) => predict(records, caller, { kind: 'resolve', handle, indexes: [index] }).code === 1;
  return (records.get(upper(handle)) ?? []).filter(canGet);
}
