import { isKnownType } from "@quoteguard/core/intake/event-reader";
import { isAbsent } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";

/** The names of a fill's fields, and those that a sender is likely to mistake for them, as a pattern. */
export const FILL_FIELD = "badge|series|symbol|side|quantity|qty";
const FILL_KEY = new RegExp(`^(?:${FILL_FIELD})$`, "i");

/** Whether an event that was refused might be an option fill, and so must not be passed over. */
export function mightBeFill(event: RawEvent): boolean {
  const has = (field: string): boolean => !isAbsent(event[field]);
  if (!has("type")) return Object.keys(event).some((key) => FILL_KEY.test(key));
  const type = typeof event.type === "string" ? event.type.trim().toLowerCase() : "";
  if (type === "execution") return true;
  if (!isKnownType(type))
    return (has("badge") || (has("series") && !has("participant"))) && (has("side") || has("quantity"));
  return (type === "order" || type === "order-fill") && has("badge") && !has("participant");
}
