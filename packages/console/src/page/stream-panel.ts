import { COUNTERS } from "@quoteguard/core/model/counters";
import type { PurgeNotification } from "@quoteguard/core/model/notifications";
import type { Sequenced } from "@quoteguard/protocols/admin/actions";
import { type Child, h, patch } from "./dom.ts";
import { type Explainer, purgeTitle } from "./explanation.ts";
import { counterText, plural, REASON_LABELS, type WallClock } from "./format.ts";
import type { StreamListener } from "./notification-stream.ts";
import { empty, name, Panel, tag } from "./widgets.ts";

const KEPT = 200;
const REDRAW_MS = 150;

/** The latest purges and re-entries, newest first. */
export class StreamPanel extends Panel implements StreamListener {
  private readonly clock: WallClock;
  private readonly explainer: Explainer;
  private readonly list: HTMLElement = h("ol", { reversed: true });
  private arrived: Sequenced[] = [];

  constructor(clock: WallClock, explainer: Explainer) {
    super("stream", "Purges and re-entries");
    this.clock = clock;
    this.explainer = explainer;
    patch(this.body, empty("None yet", "They appear here as they happen."));
  }

  onNotification(notification: Sequenced): void {
    if (this.arrived.push(notification) === 1) setTimeout(() => this.draw(), REDRAW_MS);
  }

  onGap(): void {
    this.list.replaceChildren();
    patch(this.note, "some earlier ones were missed");
  }

  private draw(): void {
    const lines = this.arrived.slice(-KEPT).map((notification) => h("li", {}, this.line(notification)));
    this.arrived = [];
    this.list.prepend(...lines.reverse());
    while (this.list.childElementCount > KEPT) this.list.lastElementChild?.remove();
    if (!this.list.isConnected) this.body.replaceChildren(this.list);
  }

  private line(notification: Sequenced): HTMLElement {
    const time = h("time", { datetime: notification.time }, this.clock.time(notification.time, 3));
    const [kind, who, detail] = describe(notification);
    const cells = [time, kind, h("span", { class: "who" }, who), h("span", { class: "detail" }, detail)];
    if (notification.type !== "purge" && notification.type !== "order-block") return h("div", { class: "line" }, cells);
    const onclick = (): unknown =>
      this.explainer.open(
        notification.seq,
        notification.type === "purge"
          ? purgeTitle(notification.badge, notification.class)
          : ["Why the orders of ", name(notification.participant), " were blocked"],
      );
    return h("button", { type: "button", class: "line", "aria-haspopup": "dialog", onclick }, cells);
  }
}

function describe(notification: Sequenced): [kind: Child, who: Child, detail: Child] {
  switch (notification.type) {
    case "purge": {
      const kind =
        notification.group !== undefined && notification.class === "*" ? tag("bad", "Lock") : tag("warn", "Purge");
      return [kind, [name(notification.badge), " ", scope(notification.class)], reasonsOf(notification)];
    }
    case "reentry":
      return [tag("good", "Re-entry"), [name(notification.badge), " ", scope(notification.class)], ""];
    case "clearing": {
      const { clearingFirm, group, notice } = notification;
      const what = notice === "reentry" ? "Re-entry" : REASON_LABELS[notice];
      return [tag("quiet", "Clearing"), [name(clearingFirm), " ", name(group)], what];
    }
    case "order-block": {
      const { participant, reason, value } = notification;
      return [tag("bad", "Block"), name(participant), plural(value, reason === "order-rate" ? "order" : "contract")];
    }
    case "order-unblock":
      return [tag("good", "Re-entry"), name(notification.participant), "Orders"];
    default:
      return [tag("quiet", notification.type), "", ""];
  }
}

function scope(optionsClass: string): HTMLElement {
  return optionsClass === "*" ? h("small", {}, "all") : name(optionsClass);
}

function reasonsOf({ reasons, counters, triggers, contracts, group }: PurgeNotification): string {
  const [only] = reasons;
  const whose = group !== undefined && counters !== undefined ? `Group ${group}: ` : "";
  if (reasons.length > 1) return whose + reasons.map((reason) => REASON_LABELS[reason]).join(", ");
  const counter = COUNTERS.find(({ reason }) => reason === only)?.name;
  const value = counter && counters?.[counter];
  if (counter !== undefined && value !== undefined)
    return `${whose}${REASON_LABELS[only]} ${counterText(counter, value)}`;
  if (triggers !== undefined) return plural(triggers, "trigger");
  return contracts === undefined ? REASON_LABELS[only] : plural(contracts, "contract");
}
