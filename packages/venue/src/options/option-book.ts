import { formatSeries, type Series } from "@quoteguard/core/model/series";
import type { Side } from "@quoteguard/core/model/terms";
import { Book, type Phase } from "../book/book.ts";
import { OPTION_INCREMENTS } from "../book/increments.ts";
import type { Interest } from "../book/interest.ts";
import type { ClassRules } from "../rules.ts";

export class OptionBook extends Book {
  readonly series: Series;
  readonly rules: ClassRules;
  /** Each badge's latest quote, one entry for each side that had a size. */
  readonly quotes = new Map<string, Interest[]>();
  /** Interest in a Posting Period of the Acceptable Trade Range. */
  readonly posted = new Set<Interest>();
  /** For the next opening. */
  openingPrice: number | undefined;

  constructor(series: Series, rules: ClassRules, phase: Phase) {
    super(formatSeries(series), OPTION_INCREMENTS[rules.increments], phase);
    this.series = series;
    this.rules = rules;
  }

  get label(): { series: string } {
    return { series: this.name };
  }

  override drop(interest: Interest): void {
    super.drop(interest);
    if (this.posted.size > 0) this.posted.delete(interest);
  }

  /** The badge's quote on `side`, if it is at the better of the internal BBO or the NBBO. */
  quoteAtBest(badge: string | undefined, side: Side): Interest | undefined {
    if (badge === undefined) return undefined;
    const quote = this.quotes.get(badge)?.find((interest) => interest.side === side);
    return quote?.resting && quote.price === this.referenceBest(side) ? quote : undefined;
  }
}
