import { COUNTERS } from "@quoteguard/core/model/counters";
import { type AnyLimits, loosenings } from "@quoteguard/core/model/loosening";
import type { ChangedLimit, LimitsInForce } from "@quoteguard/protocols/admin/limits";
import type { ClassCounters, GroupStatus } from "@quoteguard/protocols/admin/state";
import { type Actions, numbers, scopeChoice, words } from "./actions.ts";
import { confirm, field, type Review } from "./dialog.ts";
import { type Child, h } from "./dom.ts";
import { exact } from "./format.ts";
import { button, name, table, tag } from "./widgets.ts";

const LABELS = new Map<keyof AnyLimits, string>([
  ["periodMs", "Period (ms)"],
  ...COUNTERS.map(({ name, label }): [keyof AnyLimits, string] => [
    name,
    name === "percentage" ? `${label} (%)` : label,
  ]),
  ["contractLimit", "Contract limit"],
  ["triggers", "Triggers allowed"],
  ["netting", "Netting"],
]);
const SET_FIELDS = ["periodMs", ...COUNTERS.map(({ name }) => name), "contractLimit"] as const;

/** Before and after, for each limit that would change. */
function compare(before: AnyLimits, after: AnyLimits): Review {
  const looser = loosenings(before, after);
  const shown = (key: keyof AnyLimits, limits: AnyLimits): string => {
    const value = limits[key] ?? (key === "netting" ? "trailing" : "none");
    return typeof value === "number" ? exact(value) : value;
  };
  const rows = [...LABELS]
    .filter(([key]) => shown(key, before) !== shown(key, after))
    .map(([key, label]) =>
      h(
        "tr",
        { key },
        h("th", { scope: "row" }, label),
        h("td", {}, shown(key, before)),
        h("td", {}, shown(key, after)),
        h("td", {}, looser.some((loosening) => loosening.field === key) && tag("warn", "Looser")),
      ),
    );
  const large = looser.filter(({ isLarge }) => isLarge).map((loosening) => loosening.words);
  // Text where a number belongs will be refused, so there is nothing to ask twice about.
  const isWellFormed = Object.entries(after).every(([key, value]) => key === "netting" || typeof value === "number");
  return {
    summary: rows.length === 0 ? h("p", {}, "Nothing is changed yet.") : table(["Limit", "Before", "After", ""], rows),
    caution:
      large.length > 0 && isWellFormed ? `This is a large loosening: ${large.join(", ")}. Do you mean it?` : undefined,
  };
}

function limitField(key: Exclude<keyof AnyLimits, "netting">, limits: AnyLimits | null, hint?: string): HTMLElement {
  return field(LABELS.get(key) ?? key, key, limits?.[key], hint);
}

/** A contract limit has no window, and so no netting either. */
function setIn({ class: _scope, netting, ...typed }: Record<string, string>): AnyLimits {
  return {
    ...numbers(typed),
    ...(netting !== undefined && typed.contractLimit === undefined && { netting }),
  } as AnyLimits;
}

export function thresholdsButton(actions: Actions, row: ClassCounters): Child {
  const { badge } = row;
  const inClass: AnyLimits = row.thresholds ?? {};
  const ask = (): void => {
    let own = inClass;
    actions.api.get<LimitsInForce>("limits-in-force", { badge }).then(
      ([found]) => {
        own = found?.thresholds ?? {};
      },
      () => {},
    );
    const netting = h(
      "select",
      { name: "netting" },
      h("option", { value: "" }, "trailing"),
      h("option", { selected: inClass.netting === "every-period" }, "every-period"),
    );
    confirm({
      title: ["Change the thresholds of ", name(badge)],
      text: "The new set replaces the old one whole, from the next execution. It needs a period with Percentage or Volume, or else a contract limit alone.",
      fields: [
        h(
          "div",
          { class: "fields" },
          SET_FIELDS.map((key) => limitField(key, inClass, "none")),
          h("label", { class: "field" }, h("span", {}, "Netting"), netting),
        ),
        scopeChoice(row, ["Every class of ", name(badge), " that has no set of its own"]),
      ],
      verb: "Change thresholds",
      review: (values) => compare(values.class === "*" ? own : inClass, setIn(values)),
      act: (values, note) =>
        actions.send(
          "thresholds",
          { badge, class: values.class, ...setIn(values), note },
          `Changed the thresholds of ${badge}`,
        ),
    });
  };
  return actions.may("thresholds") && button("Limits", `Limits of ${words(row)}`, ask);
}

export function multiTriggerButton(actions: Actions, { group, multiTrigger, lock }: GroupStatus): Child {
  const ask = (): void =>
    confirm({
      title: ["Change Multi-Trigger for ", name(group)],
      text: "The group is locked when it has more triggers than this within the period.",
      fields: h("div", { class: "fields" }, limitField("triggers", multiTrigger), limitField("periodMs", multiTrigger)),
      verb: "Change Multi-Trigger",
      review: (values) => compare(multiTrigger ?? {}, numbers(values)),
      act: (values, note) =>
        actions.send("multi-trigger", { group, ...numbers(values), note }, `Changed Multi-Trigger for ${group}`),
    });
  const allowed = actions.may("multi-trigger") && (lock === null || actions.may("staff-reenter"));
  return allowed && button("Limits", `Limits of group ${group}`, ask);
}

export function placeOf({ badge = "", class: optionsClass = "*", group }: ChangedLimit): string {
  return group === undefined ? words({ badge, class: optionsClass }) : `Multi-Trigger of ${group}`;
}

export function resetButton(actions: Actions, limit: ChangedLimit): Child {
  const { badge, class: optionsClass, group, inForce, file } = limit;
  const ask = (): void =>
    confirm({
      title: ["Reset ", name(placeOf(limit)), " to the file?"],
      text: "What was set while the daemon ran is dropped.",
      verb: "Reset",
      review: () => compare(inForce ?? {}, file ?? {}),
      act: (_, note) =>
        actions.send("reset-limits", { badge, class: optionsClass, group, note }, `Reset ${placeOf(limit)}`),
    });
  const allowed = actions.may("reset-limits") && (group === undefined || actions.may("staff-reenter"));
  return allowed && button("Reset", `Reset ${placeOf(limit)}`, ask, "outlined");
}
