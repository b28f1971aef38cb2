import type { ActionOutcome, ActionType } from "@quoteguard/protocols/admin/actions";
import type { GroupStatus, Lock, Page } from "@quoteguard/protocols/admin/state";
import type { Identity } from "@quoteguard/protocols/admin/status";
import type { Api } from "./api.ts";
import { choice, confirm, field, toast } from "./dialog.ts";
import { type Child, h } from "./dom.ts";
import { causeInWords, className, plural, stampInWords, type WallClock } from "./format.ts";
import { button, name } from "./widgets.ts";

interface Place {
  badge: string;
  class: string;
}

/** Sends the actions that the login's role allows. The daemon checks again: hiding a button protects nothing. */
export class Actions {
  readonly api: Api;
  private readonly identity: Identity;
  private readonly onDone: () => void;

  constructor(api: Api, identity: Identity, onDone: () => void) {
    this.api = api;
    this.identity = identity;
    this.onDone = onDone;
  }

  may(type: ActionType): boolean {
    return this.identity.actions.includes(type);
  }

  /** Whatever the daemon warns of stays on the screen for longer than the success. */
  async send(route: ActionType | "kill-all" | "reenter-all", event: object, success: string): Promise<string> {
    const { warnings = [], refused = [] } = await this.api.post<ActionOutcome>(route, event).finally(this.onDone);
    for (const warning of warnings) toast(`Warning: ${warning}`, true);
    if (refused.length > 0) toast(`${plural(refused.length, "part")} refused, the first with: ${refused[0]}`, true);
    return refused.length > 0 ? "Only a part of that was done" : success;
  }
}

/** Fields as numbers. What is not a plain number goes as it was typed, and the daemon says what is wrong with it. */
export function numbers(values: Record<string, string>): Record<string, number | string> {
  const read = (text: string): number | string =>
    /^(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text) ? Number(text.replaceAll(",", "")) : text;
  return Object.fromEntries(Object.entries(values).map(([key, text]) => [key, read(text)]));
}

export function words(place: Place): string {
  return `${place.badge} in ${className(place.class)}`;
}

export function scopeChoice(place: Place, everyClass: Child): Child {
  return h(
    "fieldset",
    {},
    h("legend", {}, "Applies to"),
    choice("radio", "class", place.class, [name(place.class), " only"], true),
    choice("radio", "class", "*", everyClass),
  );
}

export function purgeButton(actions: Actions, place: Place): Child {
  const { badge } = place;
  const ask = (): void =>
    confirm({
      title: ["Purge the quotes of ", name(badge), "?"],
      text: "Its quotes are pulled and its window is emptied. This does not count toward Multi-Trigger.",
      fields: [
        scopeChoice(place, ["Every class of ", name(badge)]),
        choice("checkbox", "hold", "true", "Also block new quotes until re-entry"),
      ],
      verb: "Purge",
      danger: true,
      act: ({ class: chosen, hold }, note) =>
        actions.send(
          "purge",
          { badge, class: chosen, hold: !!hold, note },
          `Purged ${words({ badge, class: chosen })}`,
        ),
    });
  return actions.may("purge") && button("Purge", `Purge ${words(place)}`, ask);
}

export function reenterButton(actions: Actions, { badge, class: optionsClass }: Place, style?: string): Child {
  const event = { badge, class: optionsClass };
  const ask = (): void =>
    confirm({
      title: ["Re-enter ", name(badge), " in ", name(className(optionsClass)), "?"],
      text: "The block is lifted, and its quotes are accepted again.",
      verb: "Re-enter",
      act: (_, note) => actions.send("reenter", { ...event, note }, `Re-entered ${words(event)}`),
    });
  return actions.may("reenter") && button("Re-enter", `Re-enter ${words(event)}`, ask, style);
}

export function decrementButton(actions: Actions, { badge, class: optionsClass }: Place, style?: string): Child {
  const place = { badge, class: optionsClass };
  const ask = (): void =>
    confirm({
      title: ["Decrement ", name(badge), " in ", name(optionsClass), "?"],
      text: "Takes contracts off the counter. Only 0, which resets the counter, lifts a block.",
      fields: field("Contracts", "quantity", 0),
      verb: "Decrement",
      act: (values, note) =>
        actions.send("decrement", { ...place, ...numbers(values), note }, `Decremented ${words(place)}`),
    });
  return actions.may("decrement") && button("Decrement", `Decrement ${words(place)}`, ask, style);
}

export function killButton(actions: Actions, { group, badges }: GroupStatus): Child {
  const ask = (): void =>
    confirm({
      title: ["Kill every quote of ", name(group), "?"],
      text: `Every class of its ${plural(badges.length, "badge")} is purged, and the group is locked. Only staff can let it back in.`,
      verb: "Kill",
      danger: true,
      act: (_, note) => actions.send("kill", { group, note }, `Killed and locked ${group}`),
    });
  return actions.may("kill") && button("Kill", `Kill ${group}`, ask);
}

/** The title bar's. It opens at once, and needs no answer from the daemon to offer every group. */
export function killSwitch(actions: Actions): Child {
  const ask = (): void => {
    const groups = h("select", { name: "group" }, h("option", { value: "" }, "Every group"));
    actions.api.get<Page<GroupStatus>>("groups", { limit: 1000 }).then(
      ({ items }) =>
        groups.append(
          ...items
            .map(({ group }) => group)
            .sort()
            .map((group) => h("option", { value: group }, group)),
        ),
      () => {},
    );
    confirm({
      title: "Kill every quote?",
      text: "Every class of every badge that you choose is purged, and its group is locked. Only staff can let it back in.",
      fields: h("label", { class: "field" }, h("span", {}, "Applies to"), groups),
      verb: "Kill",
      danger: true,
      act: ({ group }, note) =>
        group === undefined
          ? actions.send("kill-all", { note }, "Killed and locked every group")
          : actions.send("kill", { group, note }, `Killed and locked ${group}`),
    });
  };
  return actions.may("kill") && button("Kill…", "Kill switch", ask, "danger");
}

export function reenterAllButton(actions: Actions, locks: Page<Lock>, blocks: number): Child {
  const kills = locks.total - locks.items.filter(({ reason }) => reason === "multi-trigger").length;
  const mayUnlock = actions.may("staff-reenter");
  const ask = (): void =>
    confirm({
      title: "Re-enter everything?",
      text: mayUnlock
        ? `This lifts every block, at present ${blocks}, and every lock that a kill set. Multi-Trigger locks, contract limits and participants stay as they are.`
        : `This lifts every block, at present ${blocks}, and asks staff to lift any lock.`,
      verb: "Re-enter all",
      danger: true,
      act: (_, note) => actions.send("reenter-all", { note }, "Re-entered all that you may"),
    });
  return actions.may("reenter") && blocks + (mayUnlock ? kills : 0) > 0 && button("Re-enter all", "Re-enter all", ask);
}

/** The lock is looked up when the dialog opens, so that it shows the latest request. */
export function unlockButton(actions: Actions, group: string, clock: WallClock, style?: string): Child {
  const ask = (): void => {
    const facts = h("span", { class: "lock-facts" }, "Looking up why it was set…");
    actions.api.get<Page<Lock>>("locks", { search: group, limit: 1000 }).then(
      ({ items }) =>
        facts.replaceChildren(
          ...lockFacts(
            items.find((lock) => lock.group === group),
            clock,
          ),
        ),
      () => facts.replaceChildren("Why it was set cannot be read at present."),
    );
    confirm({
      title: ["Lift the lock on ", name(group), "?"],
      text: [
        facts,
        "Staff re-entry clears the group's windows, blocks and triggers, and its badges may quote again. It is recorded under your login.",
      ],
      verb: "Lift the lock",
      act: (_, note) => actions.send("staff-reenter", { group, note }, `Lifted the lock on ${group}`),
    });
  };
  return actions.may("staff-reenter") && button("Lift lock", `Lift lock on ${group}`, ask, style);
}

function lockFacts(lock: Lock | undefined, clock: WallClock): HTMLElement[] {
  if (lock === undefined) return [h("span", {}, "It is no longer locked.")];
  const { reason, cause, requested, request } = lock;
  const asked =
    requested === null
      ? "Nobody has asked for re-entry."
      : `Re-entry was asked for ${stampInWords(request ?? { time: requested }, clock)}`;
  return [h("span", {}, causeInWords([reason], cause, clock)), h("span", {}, asked)];
}

export function unblockButton(actions: Actions, participant: string): Child {
  const ask = (): void =>
    confirm({
      title: ["Lift the block on the orders of ", name(participant), "?"],
      text: "Its counts of orders and contracts start again from zero. It is recorded under your login.",
      verb: "Lift the block",
      act: (_, note) => actions.send("staff-reenter", { participant, note }, `Lifted the block on ${participant}`),
    });
  return actions.may("staff-reenter") && button("Lift block", `Lift block on ${participant}`, ask, "outlined");
}

/** Section 15(c)(2)(E): under a lock, the daemon refuses a re-entry and keeps it as the request that staff see. */
export function requestButton(actions: Actions, group: string, badge: string): Child {
  const ask = (): void =>
    confirm({
      title: ["Ask staff to re-enter ", name(group), "?"],
      text: "The group stays locked until staff lift the lock.",
      verb: "Send the request",
      act: async (_, note) => {
        await actions.send("reenter", { badge, class: "*", note }, "").catch((error) => {
          if (error.status !== 409) throw error;
        });
        return `Asked staff to re-enter ${group}`;
      },
    });
  return actions.may("reenter") && button("Ask staff", `Ask staff to re-enter ${group}`, ask, "outlined");
}
