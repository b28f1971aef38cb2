import type { BookRow } from "../book-row.ts";

/** Active Quote Protection: contracts are counted with no window. Returns whether they now exceed the limit. */
export function countContracts(book: BookRow, quantity: number): boolean {
  book.volume += quantity;
  return book.volume > book.volumeLimit;
}

/** A quantity of 0 resets the counter. */
export function decrementContracts(book: BookRow, quantity: number): void {
  book.volume = quantity === 0 ? 0 : Math.max(0, book.volume - quantity);
}
