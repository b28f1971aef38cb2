import { type Delivery, describeDelivery } from "@quoteguard/core/model/delivery";
import type {
  ExplainedCounter,
  ExplainedExecution,
  Explanation,
  MultiTriggerExplanation,
  RateExplanation,
  WindowExplanation,
} from "@quoteguard/core/model/explanation";
import { type Api, Refusal } from "./api.ts";
import { inform } from "./dialog.ts";
import { type Child, h, patch } from "./dom.ts";
import { COUNTER_LABELS, className, counterText, period, plural, type WallClock, whole } from "./format.ts";
import { name, table, tag } from "./widgets.ts";

/** The newest executions or orders that are listed. */
const MAX_ROWS = 500;
const GREEKS = ["delta", "vega"] as const;
type Greek = (typeof GREEKS)[number];

/** Shows why the notification with this `seq` was sent. */
export class Explainer {
  constructor(
    private readonly api: Api,
    private readonly clock: WallClock,
  ) {}

  async open(seq: number, title: Child): Promise<void> {
    const body = h("div", { class: "explained", tabindex: 0, autofocus: true }, h("p", {}, "Reading the journal…"));
    inform("explanation", title, body);
    try {
      patch(body, this.describe(await this.api.get<Explanation>(`explain/${seq}`)));
    } catch (error) {
      const message = error instanceof Refusal ? error.message : "The daemon does not answer.";
      patch(body, h("p", { class: "error", role: "alert" }, message));
    }
  }

  private describe({
    seq,
    notification: { time, event },
    cause,
    summary,
    window,
    multiTrigger,
    rate,
    deliveries,
  }: Explanation): Child {
    const { clock } = this;
    const facts = [
      `${clock.date(time)}, ${clock.time(time, 9)} ${clock.zone(time)}`,
      `seq ${seq}`,
      `event ${event}${cause.sentBy === undefined ? "" : `, sent by ${cause.sentBy}`}`,
    ];
    return [
      h("p", { class: "facts" }, facts.join(" · ")),
      h("p", { class: "summary" }, summary),
      typeof cause.note === "string" && h("p", {}, "Note: ", h("bdi", {}, cause.note)),
      deliveries && this.deliveries(deliveries),
      window && this.window(window),
      multiTrigger && this.triggers(multiTrigger),
      rate && this.rate(rate),
    ];
  }

  private deliveries(deliveries: Delivery[]): Child {
    const time = (when: string | undefined): string => (when === undefined ? "–" : this.clock.time(when, 6));
    const rows = deliveries
      .slice(0, MAX_ROWS)
      .map((each) =>
        row(
          name(each.port),
          name(className(each.class)),
          describeDelivery(each),
          time(each.sent),
          time(each.acknowledged),
          each.attempts,
        ),
      );
    return [
      h("h3", {}, "At the purge ports"),
      scrolling(table(["Port", "Class", "Result", "Sent", "Acknowledged", "Attempts"], rows, "deliveries")),
    ];
  }

  private window({ counters, executions, omitted, periodMs, group }: WindowExplanation): Child {
    const greeks = GREEKS.filter((greek) => executions.some((fill) => fill[greek] !== undefined));
    const columns = [
      ...["Time", "Series", "Side", "Quantity", "Price"],
      ...greeks.map((greek) => `Series' ${greek}`),
      ...(group === undefined ? ["Quote size", "Filled before", "Share", "%"] : ["Badge"]),
    ];
    const total = executions.length + omitted;
    const rows = executions.slice(-MAX_ROWS).map((execution) => this.execution(execution, greeks, group !== undefined));
    return [
      h("h3", {}, "The arithmetic"),
      scrolling(table(["Counter", "Working", "Value", "Limit", "Result"], counters.map(counterRow), "working")),
      h("h3", {}, `${plural(total, "execution")} in the ${period(periodMs)} window`, " ", lastOf(total)),
      scrolling(table(columns, rows, "executions caused")),
      group === undefined &&
        h(
          "p",
          { class: "facts" },
          "A share is the quantity over the quote's size plus what the window already held of that series and side.",
          executions.some(({ unknownQuote }) => unknownQuote) && " * No quote of that size was known: a full fill.",
        ),
    ];
  }

  private execution(fill: ExplainedExecution, greeks: Greek[], isOfGroup: boolean): HTMLElement {
    const known = (value: number | undefined): string => (value === undefined ? "–" : whole(value));
    const trade = [this.clock.time(fill.time, 6), fill.series, fill.side, whole(fill.quantity), fill.price ?? "–"];
    const cells = [...trade, ...greeks.map((greek) => fill[greek] ?? "–")];
    if (isOfGroup) return row(...cells, name(fill.badge ?? "–"));
    return row(
      ...cells,
      `${fill.unknownQuote ? "* " : ""}${known(fill.quoteSize)}`,
      known(fill.alreadyExecuted),
      fill.share ?? "–",
      fill.percentage?.toFixed(2) ?? "–",
    );
  }

  private triggers({ triggers, periodMs }: MultiTriggerExplanation): Child {
    const rows = triggers.slice(-MAX_ROWS).map(({ time, seq, badge, class: root = "–", reasons }) => {
      const onclick = (): unknown => seq && this.open(seq, purgeTitle(badge ?? "", root));
      const link = seq !== undefined && h("button", { type: "button", class: "outlined", onclick }, "Explain");
      return row(this.clock.time(time, 6), name(badge ?? "–"), name(root), reasons?.join(", ") ?? "–", link);
    });
    return [
      h("h3", {}, `${plural(triggers.length, "trigger")} in ${period(periodMs)}`, " ", lastOf(triggers.length)),
      scrolling(table(["Time", "Badge", "Class", "Exceeded", "Actions"], rows, "caused")),
    ];
  }

  private rate({ counted, omitted, periodMs }: RateExplanation): Child {
    const rows = counted
      .slice(-MAX_ROWS)
      .map(({ time, event, added, total }) => row(this.clock.time(time, 6), event, whole(added), whole(total)));
    return [
      h("h3", {}, `Counted in the ${period(periodMs)} window`, " ", lastOf(counted.length + omitted)),
      scrolling(table(["Time", "Event", "Added", "Total"], rows, "caused")),
    ];
  }
}

export function purgeTitle(badge: string, optionsClass: string): Child {
  return ["Why ", name(badge), " was purged in ", name(className(optionsClass))];
}

function counterRow({ name: counter, value, threshold, exceeded, formula, arithmetic }: ExplainedCounter): HTMLElement {
  return h(
    "tr",
    { class: exceeded && "exceeded" },
    h("th", { scope: "row" }, COUNTER_LABELS[counter]),
    h("td", {}, h("div", {}, arithmetic), h("small", {}, formula)),
    h("td", {}, counterText(counter, value)),
    h("td", {}, threshold === undefined ? "none" : counterText(counter, threshold)),
    h("td", {}, threshold !== undefined && (exceeded ? tag("bad", "Exceeded") : tag("good", "Within"))),
  );
}

function lastOf(total: number): HTMLElement {
  const cut = total > MAX_ROWS ? `the newest ${MAX_ROWS} are listed, and ` : "";
  return h("small", {}, total > 1 && `${cut}the last one crossed the limit`);
}

function row(...cells: Child[]): HTMLElement {
  return h(
    "tr",
    {},
    cells.map((cell) => h("td", {}, cell)),
  );
}

function scrolling(content: HTMLElement): HTMLElement {
  return h("div", { class: "scrolling" }, content);
}
