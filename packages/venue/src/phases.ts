import type { Book, Phase } from "./book/book.ts";
import { byTimestamp } from "./book/interest.ts";
import type { System } from "./system.ts";

/** The phase of each class, including those that have no book yet. */
export class Phases {
  private readonly byClass = new Map<string, Phase>();
  private otherwise: Phase = "open";

  of(className: string): Phase {
    return this.byClass.get(className) ?? this.otherwise;
  }

  set(className: string, phase: Phase): void {
    if (className === "*") {
      this.byClass.clear();
      this.otherwise = phase;
    } else {
      this.byClass.set(className, phase);
    }
  }
}

/** For a book that is not open: all its interest waits, and at the close only what is good till cancelled. */
export function stopTrading(system: System, book: Book): void {
  for (const interest of book.resting()) system.holdUntilOpen(interest);
  if (book.phase !== "closed") return;
  for (const interest of [...book.waiting].sort(byTimestamp)) {
    if (interest.tif !== "gtc") system.cancel(interest, "closed");
  }
}
