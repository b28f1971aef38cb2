import type { GroupStatus, Page } from "@quoteguard/protocols/admin/state";
import { type Actions, killButton, unlockButton } from "./actions.ts";
import { h, patch } from "./dom.ts";
import { period, type WallClock, whole } from "./format.ts";
import { multiTriggerButton } from "./limit-actions.ts";
import { empty, gauge, more, name, Panel, table, tag } from "./widgets.ts";

export class GroupsPanel extends Panel {
  constructor(
    private readonly actions: Actions,
    private readonly clock: WallClock,
  ) {
    super("groups", "Groups");
  }

  show(groups: Page<GroupStatus>): void {
    const rows = groups.items.map((group) => this.row(group));
    patch(this.note, "Multi-Trigger");
    patch(
      this.body,
      groups.total === 0 ? empty("No group to show") : table(["Group", "State", "Triggers", "Period", "Actions"], rows),
      more(groups, "groups: search to find one"),
    );
  }

  private row(status: GroupStatus): HTMLElement {
    const { group, badges, lock, triggers, multiTrigger } = status;
    return h(
      "tr",
      { key: group },
      h("th", { scope: "row" }, name(group), badges.join() !== group && h("small", {}, name(badges.join(" ")))),
      h("td", {}, lock === null ? tag("good", "Live") : tag("bad", "Locked")),
      h(
        "td",
        { class: "counter" },
        multiTrigger === null || lock !== null
          ? h("span", { class: "unlimited" }, lock === null ? "none" : "–")
          : gauge(whole(triggers), whole(multiTrigger.triggers), triggers / multiTrigger.triggers),
      ),
      h("td", { class: "period" }, multiTrigger === null ? "–" : period(multiTrigger.periodMs)),
      h(
        "td",
        { class: "actions" },
        lock === null ? killButton(this.actions, status) : unlockButton(this.actions, group, this.clock),
        multiTriggerButton(this.actions, status),
      ),
    );
  }
}
