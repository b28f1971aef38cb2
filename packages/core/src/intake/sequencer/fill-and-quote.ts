import { Id } from "../../records/layout.ts";
import { TextBuffer } from "../../records/text.ts";

/** An execution in numbers. Fill one in again and again. */
export class Fill {
  badge = 0;
  seriesHigh = 0;
  seriesLow = 0;
  /** `Flag.Sell`, `Flag.Resend` and `Flag.OwnTime`. */
  flags = 0;
  quantity = 0;
  available: number = Id.None;
  price: number = Id.None;
  ownSeconds = 0;
  ownNanos = 0;
  /** Whether its own time was written without decimals, and so may lie anywhere in its second. */
  hasWholeSeconds = false;
  /** Empty for a fill without an id. */
  readonly id: TextBuffer = new TextBuffer();
}

/** A quote in numbers. Fill one in again and again. */
export class Quote {
  badge = 0;
  seriesHigh = 0;
  seriesLow = 0;
  bidSize = 0;
  askSize = 0;
  bidPrice: number = Id.None;
  askPrice: number = Id.None;
  reenter = false;
}
