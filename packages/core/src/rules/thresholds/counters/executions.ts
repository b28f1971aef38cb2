import { Counter } from "../../../records/verdict.ts";
import type { BookRow } from "../book-row.ts";

/** A firm's own counter, beyond Section 15(c)(2)(A): how many executions there are, whatever their size. */
export function countExecutions(book: BookRow, direction: number): void {
  book.add(Counter.Executions, direction);
}
