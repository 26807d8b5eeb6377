import { printable } from '@hdl/core';

const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** The two largest units, such as `3 days 4 hours`. */
export function duration(seconds: number): string {
  const parts = UNITS.flatMap(([unit, length], position) => {
    const count = Math.floor((seconds % (UNITS[position - 1]?.[1] ?? Infinity)) / length);
    return count > 0 ? counted(count, unit) : [];
  });
  return parts.slice(0, 2).join(' ') || '0 seconds';
}

export function utcTime(iso: string): string {
  return `${iso.slice(0, 19).replace('T', ' ')} UTC`;
}

/** Keeps line breaks and tabs. Other control characters, which could disguise the text, become escapes. */
export function visibleText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, printable);
}
