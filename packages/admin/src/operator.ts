import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Control } from "@quoteguard/daemon/control";
import { badgesSeenBy, type Login, reachOf } from "@quoteguard/feed-adapter/ports/roles";
import type { ActionOutcome, Sequenced } from "@quoteguard/protocols/admin/actions";
import { HttpError } from "./http-error.ts";
import { isSeenBy, type Names } from "./names.ts";
import { receives } from "./receives.ts";
import { refusalOf } from "./refusals.ts";
import type { StateReader } from "./state-reader.ts";

export interface UnheardBadges {
  /** Those of the badges whose purges nobody hears. */
  unheard(badges: readonly string[]): Promise<string[]>;
}

interface OperatorParts {
  control: Pick<Control, "submit" | "groups">;
  names: Names;
  listeners: UnheardBadges;
  state: Pick<StateReader, "askCurrent">;
  settings(): Settings;
}

const MAX_NAMES_SHOWN = 10;

/** Turns what an operator asks for into events under their login, and says where the effect may fall short. */
export class Operator {
  constructor(private readonly parts: OperatorParts) {}

  /** A group's name in `badge` stands for its badges. */
  async act(login: Login, event: RawEvent): Promise<ActionOutcome> {
    const { names } = this.parts;
    if (typeof event.badge !== "string") return this.actOnOne(login, event);
    const badges = await names.badgesMeant(login, event.badge);
    const events: RawEvent[] = badges.map((badge) => ({ ...event, badge }));
    const isWholeGroup = badges[0] !== event.badge && event.class === undefined && login.role === "staff";
    if (event.type === "reset-limits" && isWholeGroup) events.push({ ...event, badge: undefined, group: event.badge });
    const outcome = await this.submitAll(login, events);
    return withWarnings(outcome, await names.doubts(login, badges, event.class as string | undefined));
  }

  /** Any event, taken as it is. A `reject` is then a result like any other. */
  async send(login: Login, event: RawEvent): Promise<ActionOutcome> {
    return this.report(login, (await this.parts.control.submit(login.user, event)) as Sequenced[], []);
  }

  /** Every group that the login may kill. A badge in no group is a group of one. */
  async killAll(login: Login, note: string | undefined): Promise<ActionOutcome> {
    const groups = (await this.parts.control.groups()).filter(({ badges }) =>
      badges.some((badge) => isSeenBy(login, badge)),
    );
    const outcome = await this.submitAll(
      login,
      groups.map(({ group, isHidden }) =>
        isHidden ? { type: "purge", badge: group, class: "*", hold: true, note } : { type: "kill", group, note },
      ),
    );
    return withWarnings(outcome, groups.length === 0 ? ["the daemon knows no badge yet, so nothing was killed"] : []);
  }

  /**
   * Undoes `killAll`, and lifts every block. A login that may not lift a lock asks staff to. A Multi-Trigger lock is left
   * alone and named, since somebody must look at why it was set.
   */
  async reenterAll(login: Login, note: string | undefined): Promise<ActionOutcome> {
    const { state } = this.parts;
    const visible = { badges: badgesSeenBy(login) };
    const [locks, blocks] = await Promise.all([
      state.askCurrent("locks", visible),
      state.askCurrent("blocks", visible),
    ]);
    const reenter = (badge: string | undefined): RawEvent => ({ type: "reenter", badge, class: "*", note });
    const mayUnlock = reachOf(login.role, "staff-reenter") !== undefined;
    const kept = locks.items.filter(({ reason }) => mayUnlock && reason === "multi-trigger");
    const blocked = new Set(blocks.items.filter(({ needs }) => needs === "reenter").map(({ badge }) => badge));
    const events = [
      ...locks.items
        .filter((lock) => !kept.includes(lock))
        .map(({ group, badges }) =>
          mayUnlock ? { type: "staff-reenter", group, note } : reenter(badges.find((badge) => isSeenBy(login, badge))),
        ),
      ...[...blocked].map(reenter),
    ];
    const left = blocks.items
      .filter(({ needs }) => needs === "decrement")
      .map((block) => `${block.badge} ${block.class}`);
    const outcome = await this.submitAll(login, events);
    const reentered = new Set(outcome.notifications.flatMap((done) => (done.type === "reentry" ? [done.badge] : [])));
    const unlocked = locks.items.filter(({ badges }) => badges.some((badge) => reentered.has(badge)));
    return withWarnings({ ...outcome, unlocked: unlocked.map(({ group }) => group) }, [
      ...(left.length > 0 ? [`over a contract limit, which only a decrement of 0 lifts: ${listed(left)}`] : []),
      ...(kept.length > 0
        ? [
            `still locked by Multi-Trigger, which staff lift one group at a time: ${listed(kept.map(({ group }) => group))}`,
          ]
        : []),
      ...(events.length + left.length + kept.length === 0 ? ["nothing was locked or blocked"] : []),
    ]);
  }

  private actOnOne(login: Login, event: RawEvent): Promise<ActionOutcome> {
    return this.submitAll(login, [event]).catch(async (error: Error) => {
      if (!(error instanceof InputError) || error.field !== "group" || typeof event.group !== "string") throw error;
      error.message += await this.parts.names.suggestion(login, event.group);
      throw error;
    });
  }

  /** They are all sent at once, and one that fails stops no other. If all fail, the first failure is thrown. */
  private async submitAll(login: Login, events: RawEvent[]): Promise<ActionOutcome> {
    const results = await Promise.allSettled(
      events.map(async (event) => {
        const caused = await this.parts.control.submit(login.user, event);
        const refusal = refusalOf(event, caused);
        if (refusal !== undefined) throw new HttpError(409, refusal);
        return caused as Sequenced[];
      }),
    );
    const failures: Error[] = results.flatMap((result) => (result.status === "rejected" ? [result.reason] : []));
    if (failures.length > 0 && failures.length === events.length) throw failures[0];
    const caused = results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
    return this.report(login, caused, failures);
  }

  private async report(login: Login, caused: Sequenced[], failures: Error[]): Promise<ActionOutcome> {
    const notifications = caused.filter((notification) => receives(login, notification, this.parts.settings()));
    const purged = new Set(
      notifications.flatMap((notification) => (notification.type === "purge" ? [notification.badge] : [])),
    );
    const unheard = purged.size === 0 ? [] : await this.parts.listeners.unheard([...purged]).catch(() => []);
    return withWarnings(
      { notifications, ...(failures.length > 0 && { refused: failures.map(({ message }) => message) }) },
      unheard.length === 0
        ? []
        : [
            `no engine is connected that listens for the purge of ${listed(unheard)}: any quotes at an exchange are still there`,
          ],
    );
  }
}

function withWarnings(outcome: ActionOutcome, warnings: string[]): ActionOutcome {
  return warnings.length === 0 ? outcome : { ...outcome, warnings: [...warnings, ...(outcome.warnings ?? [])] };
}

function listed(names: string[]): string {
  const more = names.length - MAX_NAMES_SHOWN;
  return names.slice(0, MAX_NAMES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
