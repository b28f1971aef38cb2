import type { ParticipantStatus } from "@quoteguard/protocols/admin/orders";
import type { Page } from "@quoteguard/protocols/admin/state";
import { type Actions, numbers } from "./actions.ts";
import { confirm, field } from "./dialog.ts";
import { type Child, h, patch } from "./dom.ts";
import { period, short } from "./format.ts";
import { button, empty, gauge, more, name, Panel, table, tag } from "./widgets.ts";

type RateName = "orderRate" | "executionRate";

const RATE_UNITS = [
  ["orderRate", "orders"],
  ["executionRate", "contracts"],
] as const;
const SIZE_LIMITS = ["maxOrderQuantity", "maxOrderNotional", "maxDailyQuantity", "maxDailyNotional"];

/** Market Wide Risk Protection. It stays out of sight where no orders are checked. */
export class ParticipantsPanel extends Panel {
  private hasShownAny = false;

  constructor(private readonly actions: Actions) {
    super("participants", "Participants");
  }

  show(participants: Page<ParticipantStatus>): void {
    const rows = participants.items.map((status) => this.row(status));
    this.hasShownAny ||= participants.total > 0;
    this.element.hidden = !this.hasShownAny;
    patch(this.note, "order protection");
    patch(
      this.body,
      rows.length === 0
        ? empty("No participant to show")
        : table(["Participant", "State", "Orders", "Contracts", "Actions"], rows),
      more(participants, "participants: search to find one"),
    );
  }

  private row(status: ParticipantStatus): HTMLElement {
    const { participant, block, dailyQuantity, dailyNotional } = status;
    const isCapped = dailyQuantity.exceeded || dailyNotional.exceeded;
    return h(
      "tr",
      { key: participant },
      h("th", { scope: "row" }, name(participant)),
      h("td", {}, block !== null ? tag("bad", "Blocked") : isCapped ? tag("warn", "Day's limit") : tag("good", "Live")),
      RATE_UNITS.map(([rate]) => nearestRate(status, rate)),
      h("td", { class: "actions" }, limitsButton(this.actions, status)),
    );
  }
}

/** Of the participant's own count and its programs', the one that is nearest its limit. */
function nearestRate(status: ParticipantStatus, which: RateName): HTMLElement {
  const [nearest] = [{ ...status, program: "" }, ...status.programs]
    .flatMap(({ program, [which]: rate }) => (rate === null ? [] : [{ ...rate, program }]))
    .sort((a, b) => b.count / b.limit - a.count / a.limit);
  if (nearest === undefined) return h("td", {}, h("span", { class: "unlimited" }, "none"));
  const { count, limit, periodMs, program } = nearest;
  const title = `In ${period(periodMs)}${program && `, program ${program}`}`;
  return h("td", { class: "counter", title }, gauge(short(count), short(limit), count / limit));
}

function limitsButton(actions: Actions, status: ParticipantStatus): Child {
  const { participant, orderRate, executionRate } = status;
  const shown: Record<string, string | number | null | undefined> = {
    orders: orderRate?.limit,
    orderRate: orderRate?.periodMs,
    contracts: executionRate?.limit,
    executionRate: executionRate?.periodMs,
    maxOrderQuantity: status.maxOrderQuantity,
    maxOrderNotional: status.maxOrderNotional,
    maxDailyQuantity: status.dailyQuantity.limit,
    maxDailyNotional: status.dailyNotional.limit,
  };
  const input = (label: string, key: string): HTMLElement => field(label, key, shown[key] ?? undefined, "none");
  const ask = (): void =>
    confirm({
      title: ["Change the limits of ", name(participant)],
      text: "An emptied limit is removed, and an emptied rate falls back on the exchange's default.",
      fields: h(
        "div",
        { class: "fields pairs" },
        [input("Orders", "orders"), input("Their period (ms)", "orderRate")],
        [input("Contracts", "contracts"), input("Their period (ms)", "executionRate")],
        [input("Contracts in an order", "maxOrderQuantity"), input("Dollars in an order", "maxOrderNotional")],
        [input("Contracts in a day", "maxDailyQuantity"), input("Dollars in a day", "maxDailyNotional")],
      ),
      verb: "Change limits",
      act: (typed, note) =>
        actions.send(
          "participant-limits",
          { participant, ...changes(shown, typed), note },
          `Changed the limits of ${participant}`,
        ),
    });
  return actions.may("participant-limits") && button("Limits", `Limits of participant ${participant}`, ask);
}

/** Only what was edited is sent, so that an inherited rate stays inherited. */
function changes(shown: Record<string, unknown>, typed: Record<string, string>): Record<string, unknown> {
  const isEdited = (key: string): boolean => String(shown[key] ?? "") !== (typed[key] ?? "");
  const values = numbers(typed);
  const changed: Record<string, unknown> = {};
  for (const [rate, unit] of RATE_UNITS.filter((keys) => keys.some(isEdited))) {
    changed[rate] = typed[rate] || typed[unit] ? { periodMs: values[rate], [unit]: values[unit] } : "none";
  }
  for (const key of SIZE_LIMITS.filter(isEdited)) {
    // Dollars go as text, which loses no digit.
    changed[key] = (key.endsWith("Notional") ? typed[key]?.replace(/,(?=\d{3})/g, "") : values[key]) ?? "none";
  }
  return changed;
}
