import { isAbsent, readFlag } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField } from "@quoteguard/core/model/input-error";

export function readFlagOr(field: string, value: unknown, otherwise: boolean): boolean {
  return isAbsent(value) ? otherwise : readFlag(field, value);
}

/** To ignore one of these fields would be to run another scenario than was written. */
export function refuseFields(event: RawEvent, fields: readonly string[], expected: string): void {
  for (const field of fields) if (!isAbsent(event[field])) throw badField(field, event[field], expected);
}
