import type { ParticipantStatus } from "@quoteguard/protocols/admin/orders";
import type { ClassBlock, Lock } from "@quoteguard/protocols/admin/state";
import type { Identity, Overview } from "@quoteguard/protocols/admin/status";
import {
  type Actions,
  decrementButton,
  reenterAllButton,
  reenterButton,
  requestButton,
  unblockButton,
  unlockButton,
} from "./actions.ts";
import { type Child, h, patch } from "./dom.ts";
import { causeInWords, className, plural, REASON_LABELS, type WallClock } from "./format.ts";
import { empty, more, name, Panel, tag } from "./widgets.ts";

/** Whoever is out of the market: locks, with their requests for re-entry, and then blocks. */
export class AttentionPanel extends Panel {
  private readonly actions: Actions;
  private readonly identity: Identity;
  private readonly tools: HTMLElement;

  constructor(actions: Actions, identity: Identity) {
    const tools = h("span");
    super("attention", "Out of the market", tools);
    this.tools = tools;
    this.actions = actions;
    this.identity = identity;
  }

  show({ locks, blocks, blockedParticipants }: Overview, clock: WallClock): void {
    const entries = [
      locks.items.map((lock) => this.lock(lock, clock)),
      blockedParticipants.items.flatMap((participant) => this.participant(participant, clock) ?? []),
      blocks.items.map((block) => this.block(block, clock)),
    ].flat();
    patch(
      this.note,
      entries.length > 0 &&
        `${plural(locks.total, "lock")}, ${plural(blocks.total + blockedParticipants.total, "block")}`,
    );
    patch(this.tools, reenterAllButton(this.actions, locks, blocks.total));
    patch(
      this.body,
      entries.length === 0 ? empty("Nobody", "No locks, blocks or requests for re-entry.") : h("ul", {}, entries),
      more(locks, "locks: search the groups for them"),
      more(blockedParticipants, "participants"),
      more(blocks, "blocks: search the counters for them"),
    );
  }

  private lock({ group, badges, reason, requested }: Lock, clock: WallClock): HTMLElement {
    const own = badges.find((badge) =>
      this.identity.badges?.some((mine) => mine.toUpperCase() === badge.toUpperCase()),
    );
    return entry(
      `lock ${group}`,
      tag("bad", "Locked"),
      [name(group), h("small", {}, REASON_LABELS[reason])],
      request(requested, clock),
      unlockButton(this.actions, group, clock, "outlined") ||
        (requested === null && requestButton(this.actions, group, own ?? badges[0])),
    );
  }

  private participant({ participant, block }: ParticipantStatus, clock: WallClock): HTMLElement | undefined {
    if (block === null) return undefined;
    return entry(
      `participant ${participant}`,
      tag("bad", "Blocked"),
      [name(participant), h("small", {}, block.reason === "order-rate" ? "Order rate" : "Execution rate")],
      request(block.requested, clock),
      unblockButton(this.actions, participant),
    );
  }

  private block(block: ClassBlock, clock: WallClock): HTMLElement {
    const { badge, except = [], needs, cause } = block;
    return entry(
      `block ${badge}\n${block.class}`,
      tag("warn", "Blocked"),
      [name(badge), name(className(block.class))],
      [
        causeInWords(needs === "decrement" ? ["contract-limit"] : [], cause, clock),
        except.length > 0 && h("div", {}, name(`except ${except.join(", ")}`)),
      ],
      (needs === "decrement" ? decrementButton : reenterButton)(this.actions, block, "outlined"),
    );
  }
}

function request(time: string | null, clock: WallClock): Child {
  return time === null ? "No request for re-entry yet" : h("em", {}, `Re-entry requested at ${clock.time(time)}`);
}

function entry(key: string, state: Child, who: Child, detail: Child, action: Child): HTMLElement {
  const text = h("div", {}, h("div", { class: "who" }, who), detail && h("div", { class: "detail" }, detail));
  return h("li", { key, class: "entry" }, state, text, action);
}
