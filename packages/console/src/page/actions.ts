import type { ActionType } from "@quoteguard/protocols/admin/actions";
import type { ClassCounters, GroupStatus } from "@quoteguard/protocols/admin/state";
import type { Identity } from "@quoteguard/protocols/admin/status";
import type { Api } from "./api.ts";
import { choice, confirm, field } from "./dialog.ts";
import { type Child, h } from "./dom.ts";
import { className, plural } from "./format.ts";
import { button, name } from "./widgets.ts";

interface Place {
  badge: string;
  class: string;
}

/** Sends the actions that the login's role allows. The daemon checks again: hiding a button protects nothing. */
export class Actions {
  private readonly api: Api;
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

  async send(type: ActionType, event: object, success: string): Promise<string> {
    await this.api.post(type, event).finally(this.onDone);
    return success;
  }
}

/** Fields as numbers. What is not a plain number goes as it was typed, and the daemon says what is wrong with it. */
export function numbers(values: Record<string, string>): Record<string, number | string> {
  const read = (text: string): number | string =>
    /^(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text) ? Number(text.replaceAll(",", "")) : text;
  return Object.fromEntries(Object.entries(values).map(([key, text]) => [key, read(text)]));
}

function words(place: Place): string {
  return `${place.badge} in ${className(place.class)}`;
}

function scopeChoice(place: Place, everyClass: Child): Child {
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
      act: ({ class: chosen, hold }) =>
        actions.send("purge", { badge, class: chosen, hold: !!hold }, `Purged ${words({ badge, class: chosen })}`),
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
      act: () => actions.send("reenter", event, `Re-entered ${words(event)}`),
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
      act: (values) => actions.send("decrement", { ...place, ...numbers(values) }, `Decremented ${words(place)}`),
    });
  return actions.may("decrement") && button("Decrement", `Decrement ${words(place)}`, ask, style);
}

export function thresholdsButton(actions: Actions, row: ClassCounters): Child {
  const { badge, thresholds } = row;
  const ask = (): void =>
    confirm({
      title: ["Change the thresholds of ", name(badge)],
      text: "The new set replaces the old one whole, from the next execution. It needs a period with Percentage or Volume, or else a contract limit alone.",
      fields: [
        h(
          "div",
          { class: "fields" },
          field("Period (ms)", "periodMs", thresholds?.periodMs),
          field("Percentage (%)", "percentage", thresholds?.percentage, "none"),
          field("Volume", "volume", thresholds?.volume, "none"),
          field("Delta", "delta", thresholds?.delta, "none"),
          field("Vega", "vega", thresholds?.vega, "none"),
          field("Contract limit", "contractLimit", thresholds?.contractLimit, "none"),
        ),
        scopeChoice(row, ["Every class of ", name(badge), " that has no set of its own"]),
      ],
      verb: "Change thresholds",
      act: ({ class: chosen, ...set }) =>
        actions.send("thresholds", { badge, class: chosen, ...numbers(set) }, `Changed the thresholds of ${badge}`),
    });
  return actions.may("thresholds") && button("Limits", `Limits of ${words(row)}`, ask);
}

export function killButton(actions: Actions, { group, badges }: GroupStatus): Child {
  const ask = (): void =>
    confirm({
      title: ["Kill every quote of ", name(group), "?"],
      text: `Every class of its ${plural(badges.length, "badge")} is purged, and the group is locked. Only staff can let it back in.`,
      verb: "Kill",
      danger: true,
      act: () => actions.send("kill", { group }, `Killed and locked ${group}`),
    });
  return actions.may("kill") && button("Kill", `Kill ${group}`, ask);
}

export function multiTriggerButton(actions: Actions, { group, multiTrigger, lock }: GroupStatus): Child {
  const ask = (): void =>
    confirm({
      title: ["Change Multi-Trigger for ", name(group)],
      text: "The group is locked when it has more triggers than this within the period.",
      fields: h(
        "div",
        { class: "fields" },
        field("Triggers allowed", "triggers", multiTrigger?.triggers),
        field("Period (ms)", "periodMs", multiTrigger?.periodMs),
      ),
      verb: "Change Multi-Trigger",
      act: (values) =>
        actions.send("multi-trigger", { group, ...numbers(values) }, `Changed Multi-Trigger for ${group}`),
    });
  const allowed = actions.may("multi-trigger") && (lock === null || actions.may("staff-reenter"));
  return allowed && button("Limits", `Limits of group ${group}`, ask);
}

export function unlockButton(actions: Actions, group: string, style?: string): Child {
  const ask = (): void =>
    confirm({
      title: ["Lift the lock on ", name(group), "?"],
      text: "Staff re-entry clears the group's windows, blocks and triggers, and its badges may quote again. It is recorded under your login.",
      verb: "Lift the lock",
      act: () => actions.send("staff-reenter", { group }, `Lifted the lock on ${group}`),
    });
  return actions.may("staff-reenter") && button("Lift lock", `Lift lock on ${group}`, ask, style);
}

export function unblockButton(actions: Actions, participant: string): Child {
  const ask = (): void =>
    confirm({
      title: ["Lift the block on the orders of ", name(participant), "?"],
      text: "Its counts of orders and contracts start again from zero. It is recorded under your login.",
      verb: "Lift the block",
      act: () => actions.send("staff-reenter", { participant }, `Lifted the block on ${participant}`),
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
      act: async () => {
        await actions.send("reenter", { badge, class: "*" }, "").catch((error) => {
          if (error.status !== 409) throw error;
        });
        return `Asked staff to re-enter ${group}`;
      },
    });
  return actions.may("reenter") && button("Ask staff", `Ask staff to re-enter ${group}`, ask, "outlined");
}
