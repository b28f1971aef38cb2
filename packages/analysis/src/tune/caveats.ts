import { describeAsOne, thinDataWarning } from "@quoteguard/console/report/words";
import { count, figure } from "@quoteguard/core/model/words";
import type { Study } from "./study.ts";
import type { Tape } from "./tape.ts";

const NARROW_MARGIN_PERCENT = 5;

/** What a replay cannot know, then what is particular to this input. */
export function caveatsOf(tape: Tape, study: Study, budget = 0): string[] {
  const { classes, groups, proposed, heldOut, unknownQuoteExecutions } = study;
  const proposals = [...classes, ...groups].flatMap((tuned) => tuned.proposed ?? []);
  const thin = proposals.filter(({ note }) => note === "thin").length;
  const over = proposals.filter(({ note }) => note === "over-budget").length;
  const tied = proposals.filter(({ note }) => note === "coupled" || note === "shared").length;
  const capped = proposals.filter(({ note, tunedFor }) => note === undefined && tunedFor < budget).length;
  const narrow = proposals.filter(({ marginPercent = Infinity }) => marginPercent < NARROW_MARGIN_PERCENT).length;
  const alike = proposals.filter(({ actAsOne }) => actAsOne.length > 0);
  const isTuned = proposed !== undefined && tape.days > 0;
  const unpriced = classes.reduce((sum, { executions }) => sum + executions, 0) - tape.pricedExecutions;
  return [
    "The market would have reacted. Every run meets the same fills, but with your quotes gone some orders would have waited for them, and your own quoting would have changed too.",
    "Fills that your protection prevented at the time are not in the input, so thresholds looser than those then in force look quieter than they would be.",
    "A contract avoided is not a loss avoided: the count takes in good trades with bad, and its dollars are the premium traded. It also assumes that a purge takes effect at once.",
    isTuned &&
      (thinDataWarning(tape.days) ??
        `The proposal is fitted to ${count(tape.days, "day")}, so another day may exceed the budget or avoid less.`),
    isTuned && heldOut === undefined && "There are too few fills to hold some out and check the proposal on them.",
    thin > 0 &&
      `In ${figure(thin)} of the classes there are too few fills to tune on. They keep their present thresholds, loosened only where the budget needs it or fewer purges avoid more.`,
    capped > 0 &&
      `In ${figure(capped)} of the classes there are too few fills for so many purges, and the thresholds were chosen for fewer.`,
    over > 0 && `In ${figure(over)} of the classes no thresholds were found that keep to the budget.`,
    tied > 0 &&
      `For ${figure(tied)} of the sets, Multi-Trigger or a group's thresholds tie the budget to other sets. Not every way to divide it is tried, so another budget, even a smaller one, may avoid more.`,
    narrow > 0 &&
      `In ${figure(narrow)} of the classes the margin is under ${NARROW_MARGIN_PERCENT}%, so a slightly larger burst would have been one more purge.`,
    alike.length > 0 &&
      (proposals.length === 1
        ? ""
        : `In ${figure(alike.length)} of the classes some thresholds overlap. In the first, `) +
        describeAsOne(alike[0].actAsOne),
    unknownQuoteExecutions > 0 &&
      `${count(unknownQuoteExecutions, "fill")} had no known quote size and counted as 100% each, which overstates the percentage. Add an available column, or the quotes.`,
    tape.pricedExecutions > 0 && unpriced > 0 && `The dollars leave out ${count(unpriced, "fill")} without a price.`,
    tape.thresholdEvents > 0 &&
      `The input has ${count(tape.thresholdEvents, "thresholds event")}. As in a replay, one that names a class replaces the set under trial from then on.`,
  ].filter((caveat) => caveat !== false);
}
