import { compared, type Measure } from "./comparison.ts";
import { html, type Markup } from "./markup.ts";
import type { TunedClass, Tuning } from "./tuning.ts";
import { amount, describeSet, duration, NOTE_LABELS } from "./words.ts";

/** What the reader has done to the list. */
export interface ListState {
  search: string;
  /** Indexes into `COLUMNS`, and into the tuning's classes. */
  sortBy: number;
  chosen: number;
}

interface Column {
  title: string;
  /** Names sort upwards and amounts downwards. */
  key(tuned: TunedClass): string | number;
  format?(value: number): string;
  /** Where the column also shows the proposal's figure. */
  measure?: Measure;
  /** Left out on a narrow screen. */
  optional?: boolean;
}

function effect(title: string, field: "purges" | "outMs" | "contractsAvoided", format: Column["format"]): Column {
  const optional = field !== "purges";
  return {
    title,
    key: ({ present }) => present[field],
    measure: field,
    format,
    optional,
  };
}

const COLUMNS: Column[] = [
  { title: "Class", key: (tuned) => tuned.class },
  { title: "Badge", key: ({ badge }) => badge },
  { title: "Contracts", key: ({ contracts }) => contracts, format: amount, optional: true },
  effect("Purges", "purges", amount),
  effect("Time out", "outMs", duration),
  effect("Avoided", "contractsAvoided", amount),
];

export const FIRST_STATE: ListState = { search: "", sortBy: 3, chosen: 0 };

const MAX_ROWS = 1000;

export function classList({ classes, proposed }: Tuning, { search, sortBy, chosen }: ListState): Markup {
  const words = search.toUpperCase().split(/\s+/);
  const { key } = COLUMNS[sortBy];
  const matching = [...classes.entries()]
    .filter(([, tuned]) =>
      words.every((word) => `${tuned.badge} ${tuned.class} ${noteOf(tuned)}`.toUpperCase().includes(word)),
    )
    .sort(([, a], [, b]) => compare(key(a), key(b)));
  const titles = COLUMNS.map(({ title, format, optional }, index) => {
    const order = index !== sortBy ? "none" : format ? "descending" : "ascending";
    return html`<th class="${!format && "name"} ${optional && "optional"}" aria-sort="${order}"><button data-sort="${index}">${title}</button></th>`;
  });
  const rows = matching.slice(0, MAX_ROWS).map(([index, tuned]) => row(tuned, index, index === chosen));
  const rest =
    matching.length === 0
      ? "No class matches."
      : matching.length > MAX_ROWS && `Search to see the other ${amount(matching.length - MAX_ROWS)}.`;
  return html`<table class="classes">
    <thead><tr>${titles}<th class="name optional">${proposed ? "Proposed" : "Present"} thresholds</th></tr></thead>
    <tbody>${rows}</tbody></table>${rest && html`<p class="rest">${rest}</p>`}`;
}

function row(tuned: TunedClass, index: number, isChosen: boolean): Markup {
  const cells = COLUMNS.slice(2).map(({ key, format = amount, measure, optional }) => {
    const [before, after] = [Number(key(tuned)), measure && tuned.proposed?.[measure]];
    return html`<td class="${optional && "optional"}">${format(before)}${measure && after !== undefined && html` → ${compared(format(after), measure, before, after)}`}</td>`;
  });
  const note = noteOf(tuned);
  return html`<tr data-class="${index}" aria-current="${String(isChosen)}">
    <th scope="row"><button><bdi>${tuned.class}</bdi></button></th><td class="name"><bdi>${tuned.badge}</bdi></td>${cells}
    <td class="name optional quiet">${describeSet((tuned.proposed ?? tuned.present).thresholds)} ${note && html`<span class="tag">${note}</span>`}</td></tr>`;
}

function noteOf({ proposed }: TunedClass): string {
  return NOTE_LABELS[proposed?.note ?? "none"];
}

function compare(a: string | number, b: string | number): number {
  return typeof a === "string" ? a.localeCompare(String(b), "en") : Number(b) - a;
}
