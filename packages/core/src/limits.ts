// Handle.Net's clients cannot read a reply beyond these, so nothing larger may be stored.
export const MAX_MESSAGE_BYTES = 262_144;
export const MAX_HANDLE_BYTES = 2048;
export const MAX_VALUES = 2048;
/** Leaves room in a message for the header, the handle, a digest, a signature and encryption. */
export const MAX_RECORD_BYTES = MAX_MESSAGE_BYTES - 4096;

/** For files that are read whole: settings, keys and records. Large inputs are streamed instead. */
export const MAX_SMALL_FILE_BYTES = 16 << 20;

/** The longest time that one of Node's timers can span. */
export const MAX_TIMER_MS = 0x7fffffff;
