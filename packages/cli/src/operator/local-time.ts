import { TimeZone } from "@quoteguard/core/model/time/time-zone";

/** Such as `2030-03-04 09:30:00`, in the daemon's time zone. */
export function localTime(time: string, timeZone: string): string {
  const utc = Date.parse(time);
  const local = new Date(utc + new TimeZone(timeZone).offsetAt(Math.floor(utc / 1000)) * 1000);
  return local.toISOString().slice(0, 19).replace("T", " ");
}
