import type { ClassCounters, ClassState, GroupClassCounters, Page } from "@quoteguard/protocols/admin/state";
import { COUNTER_NAMES } from "@quoteguard/protocols/admin/usage";
import { type Actions, decrementButton, purgeButton, reenterButton } from "./actions.ts";
import { counterCells, furtherLine } from "./counter-cells.ts";
import { type Child, h, patch } from "./dom.ts";
import { COUNTER_LABELS, percent, whole } from "./format.ts";
import { thresholdsButton } from "./limit-actions.ts";
import { empty, name, Panel, type Tone, table, tag, toneOf } from "./widgets.ts";

type Row = ClassCounters | GroupClassCounters;

const PAGE_ROWS = 50;
/** Rows keep their places for this long after the pointer or the keyboard moves among them. */
const HOLD_ORDER_MS = 3000;

const STATES: Readonly<Record<ClassState, [Tone, string]>> = {
  live: ["good", "Live"],
  blocked: ["warn", "Blocked"],
  locked: ["bad", "Locked"],
  "no-thresholds": ["bad", "No limits"],
};

const COLUMNS = [
  "Badge",
  "Class",
  "State",
  "Nearest",
  ...COUNTER_NAMES.map((counter) => COUNTER_LABELS[counter]),
  "Period",
  "Actions",
];

/** One page of the badges and classes, which the daemon searches and ranks: the page's cost is the same for any number. */
export class CountersPanel extends Panel {
  private readonly search: HTMLInputElement;
  private readonly state: HTMLSelectElement;
  private readonly pager: HTMLElement = h("footer");
  private readonly actions: Actions;
  private readonly onQuery: () => void;
  private offset = 0;
  private places = new Map<string, number>();
  private heldUntil = 0;

  constructor(actions: Actions, onQuery: () => void) {
    const label = "Search badges, classes, groups and participants";
    const search = h("input", { type: "search", placeholder: "Search", "aria-label": label, maxlength: 200 });
    const options = Object.entries(STATES).map(([value, [, text]]) => h("option", { value }, text));
    const state = h("select", { "aria-label": "State" }, h("option", { value: "" }, "Any state"), options);
    super("counters", "Counters", h("span", { class: "search" }, search, h("kbd", {}, "/")), state);
    this.search = search;
    this.state = state;
    this.actions = actions;
    this.onQuery = onQuery;
    this.element.append(this.pager);
    search.oninput = state.onchange = () => this.turnTo(0);
    this.body.onpointermove = this.body.onkeyup = () => {
      this.heldUntil = performance.now() + HOLD_ORDER_MS;
    };
  }

  get query(): { search: string; state: string; offset: number; limit: number } {
    return { search: this.search.value.trim(), state: this.state.value, offset: this.offset, limit: PAGE_ROWS };
  }

  show({ total, offset, items }: Page<ClassCounters>, groups: Page<GroupClassCounters>): void {
    if (items.length === 0 && offset > 0) {
      this.turnTo(0);
      return;
    }
    const held = performance.now() < this.heldUntil;
    // The groups' own counters are ranked among those of the first page.
    const ofGroups = offset === 0 && this.state.value === "" ? groups.items.filter(({ usage }) => usage !== null) : [];
    const ranked = [...items, ...ofGroups].sort((a, b) => (b.usage ?? 0) - (a.usage ?? 0));
    const placeOf = (row: Row): number => this.places.get(keyOf(row)) ?? this.places.size;
    const rows = held ? ranked.toSorted((a, b) => placeOf(a) - placeOf(b)) : ranked;
    this.places = new Map(rows.map((row, place) => [keyOf(row), place]));
    patch(this.note, held ? "order held while you choose" : "nearest to a limit first");
    const lines = rows.map((row) => ["badge" in row ? this.row(row) : groupRow(row), furtherLine(keyOf(row), row)]);
    patch(this.body, total === 0 ? this.nothing() : table(COLUMNS, lines));

    const turn = (text: string, to: number, possible: boolean): HTMLElement =>
      h(
        "button",
        { type: "button", "aria-disabled": String(!possible), onclick: () => possible && this.turnTo(to) },
        text,
      );
    this.pager.hidden = total === 0;
    patch(
      this.pager,
      h("span", {}, `${whole(offset + 1)}–${whole(offset + items.length)} of ${whole(total)}`),
      total > PAGE_ROWS && [
        turn("Previous", offset - PAGE_ROWS, offset > 0),
        turn("Next", offset + PAGE_ROWS, offset + PAGE_ROWS < total),
      ],
    );
  }

  private turnTo(offset: number): void {
    this.offset = offset;
    this.heldUntil = 0;
    this.body.scrollTop = 0;
    this.onQuery();
  }

  private nothing(): HTMLElement {
    const { search, state } = this.query;
    return search === "" && state === ""
      ? empty("No quotes or executions yet", "A badge and class appears here with its first quote or execution.")
      : empty("Nothing matches", "Each word is looked for in the names of the badge, the class and the group.");
  }

  private row(row: ClassCounters): HTMLElement {
    const { state, usage } = row;
    return h(
      "tr",
      { key: keyOf(row), class: state },
      h("td", { class: "badge" }, name(row.badge)),
      h("th", { scope: "row" }, name(row.class)),
      h("td", { class: "state" }, tag(...STATES[state])),
      h(
        "td",
        { class: `nearest ${toneOf(usage ?? 0)}` },
        usage === null || (state !== "live" && usage === 0) ? "–" : percent(usage),
      ),
      counterCells(row),
      h("td", { class: "actions" }, this.mainAction(row), thresholdsButton(this.actions, row)),
    );
  }

  private mainAction(row: ClassCounters): Child {
    const { actions } = this;
    if (row.state === "locked") return undefined;
    const needsReset = row.thresholds?.contractLimit !== undefined && (row.usage ?? 0) > 1;
    if (row.state !== "blocked") return purgeButton(actions, row);
    return needsReset ? decrementButton(actions, row) : reenterButton(actions, row);
  }
}

function groupRow(row: GroupClassCounters): HTMLElement {
  const usage = row.usage ?? 0;
  return h(
    "tr",
    { key: keyOf(row), class: "group" },
    h("td", { class: "badge" }, name(row.group)),
    h("th", { scope: "row" }, name(row.class)),
    h("td", { class: "state" }, tag("quiet", "Group")),
    h("td", { class: `nearest ${toneOf(usage)}` }, percent(usage)),
    counterCells(row),
    h("td", { class: "gap" }),
  );
}

function keyOf(row: Row): string {
  return "badge" in row ? `${row.badge}\n${row.class}` : `\n${row.group}\n${row.class}`;
}
