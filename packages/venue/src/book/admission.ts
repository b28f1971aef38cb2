import { formatPrice } from "@quoteguard/core/model/price";
import type { Refusal } from "../notifications.ts";
import type { System } from "../system.ts";
import type { Book } from "./book.ts";
import { type Increments, incrementAt, isOnIncrement } from "./increments.ts";
import type { Terms } from "./interest.ts";

/** The checks that every order, response and side of a quote must pass. */
export function checkAdmission(system: System, book: Book, terms: Terms, increments: Increments): Refusal | undefined {
  const { kind, owner, id, limit } = terms;
  if (book.phase === "closed") return { reason: "not-open", detail: `${book.name} is closed` };
  if (Number.isFinite(limit) && !isOnIncrement(increments, limit)) {
    const increment = formatPrice(incrementAt(increments, limit));
    return { reason: "increment", detail: `${formatPrice(limit)} is not a positive multiple of ${increment}` };
  }
  if (kind !== "quote" && system.live.order(owner, id) !== undefined) {
    return { reason: "duplicate-id", detail: "the participant has a live order with this id" };
  }
  return undefined;
}
