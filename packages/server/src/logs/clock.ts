import type { LogConfig } from '@hdl/directory';

const pad = (number: number, width = 2): string => String(number).padStart(width, '0');

/** Local time as the logs show it. Each part is worked out only when it has changed. */
export class LogClock {
  /** Ends the names of the current files, such as `-202612`. */
  fileSuffix: string;
  /** Called while `fileSuffix` still names the period that has ended. */
  beforeNewPeriod: (() => void) | undefined;
  private readonly config: LogConfig;
  private time = Number.NaN;
  private second = Number.NaN;
  private upToSecond = '';
  private zone = '';
  private text = '';

  constructor(config: LogConfig) {
    this.config = config;
    this.fileSuffix = suffixFor(new Date(), config);
  }

  /** Such as `"2026-12-21 01:09:31.627-0500"`, quotes included. */
  stamp(time: number): string {
    if (time === this.time) return this.text;
    const second = Math.floor(time / 1000);
    if (second !== this.second) this.enterSecond(second);
    this.time = time;
    this.text = `"${this.upToSecond}.${pad(time - second * 1000, 3)}${this.zone}"`;
    return this.text;
  }

  private enterSecond(second: number): void {
    const date = new Date(second * 1000);
    const timeOfDay = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => pad(part));
    this.second = second;
    this.upToSecond = `${dateParts(date).join('-')} ${timeOfDay.join(':')}`;
    this.zone = zoneOf(date);
    const suffix = suffixFor(date, this.config);
    if (suffix !== this.fileSuffix) this.beforeNewPeriod?.();
    this.fileSuffix = suffix;
  }
}

function dateParts(date: Date): string[] {
  return [pad(date.getFullYear(), 4), pad(date.getMonth() + 1), pad(date.getDate())];
}

function zoneOf(date: Date): string {
  const behind = date.getTimezoneOffset();
  if (behind === 0) return 'Z';
  return `${behind > 0 ? '-' : '+'}${pad(Math.floor(Math.abs(behind) / 60))}${pad(Math.abs(behind) % 60)}`;
}

function suffixFor(date: Date, { interval, weekday }: LogConfig): string {
  if (interval === 'never') return '';
  const daysBack = interval === 'weekly' ? (date.getDay() - weekday + 7) % 7 : 0;
  const parts = dateParts(new Date(date.getFullYear(), date.getMonth(), date.getDate() - daysBack, 12));
  return `-${parts.slice(0, interval === 'monthly' ? 2 : 3).join('')}`;
}
