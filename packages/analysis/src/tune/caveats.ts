import { count, figure } from "@quoteguard/core/model/words";
import type { Study } from "./study.ts";
import type { Tape } from "./tape.ts";

const FEW_DAYS = 5;

/** What a replay cannot know, then what is particular to this input. */
export function caveatsOf(tape: Tape, { classes, proposed, unknownQuoteExecutions }: Study): string[] {
  const noted = (note: string): number => classes.filter((tuned) => tuned.proposed?.note === note).length;
  const [thin, over] = [noted("thin"), noted("over-budget")];
  return [
    "The market would have reacted. Every run meets the same fills, but with your quotes gone some orders would have waited for them, and your own quoting would have changed too.",
    "Fills that your protection prevented at the time are not in the input, so thresholds looser than those then in force look quieter than they would be.",
    "A contract avoided is not a loss avoided: the count takes in good trades with bad. It also assumes that a purge takes effect at once.",
    proposed !== undefined &&
      tape.days > 0 &&
      `The proposal fits ${count(tape.days, "day")} with no margin, so another day may exceed the budget.` +
        (tape.days < FEW_DAYS ? " Tune on more days, busy ones among them, before relying on it." : ""),
    thin > 0 &&
      `In ${figure(thin)} of the classes there are too few fills to tune on. They keep their present thresholds, loosened only where the budget needs it.`,
    over > 0 && `In ${figure(over)} of the classes no thresholds were found that keep to the budget.`,
    unknownQuoteExecutions > 0 &&
      `${count(unknownQuoteExecutions, "fill")} had no known quote size and counted as 100% each, which overstates the percentage. Add an available column, or the quotes.`,
    tape.thresholdEvents > 0 &&
      `The input has ${count(tape.thresholdEvents, "thresholds event")}. As in a replay, one that names a class replaces the set under trial from then on.`,
  ].filter((caveat) => caveat !== false);
}
