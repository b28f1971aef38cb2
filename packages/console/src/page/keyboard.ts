import { inform } from "./dialog.ts";
import { h } from "./dom.ts";

const SHORTCUTS = [
  ["/", "Search"],
  ["1 – 6", "Go to a panel, in reading order"],
  ["↑ ↓", "Move between the rows of a panel"],
  ["Tab", "Next control"],
  ["Enter", "Use the control, or explain a purge"],
  ["Esc", "Close a dialog, or clear the search"],
  ["?", "These keys"],
];

export function showShortcuts(): void {
  const rows = SHORTCUTS.map(([keys, meaning]) => [h("dt", {}, h("kbd", {}, keys)), h("dd", {}, meaning)]);
  inform("confirm", "Keys", h("dl", { class: "keys" }, rows));
}

/** No key acts by itself: each only moves the focus. */
export function handleKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const typing = target.matches("input, select");
  let next: HTMLElement | null | undefined;
  if (event.key === "ArrowDown" && !target.matches("select")) next = neighbour(target, 1);
  else if (typing) return;
  else if (event.key === "ArrowUp") next = neighbour(target, -1);
  else if (event.key === "/") next = document.querySelector<HTMLElement>("input[type=search]");
  else if (event.key === "?") showShortcuts();
  else if (/^[1-9]$/.test(event.key))
    next = document.querySelectorAll<HTMLElement>(".panel:not([hidden]) > .body")[Number(event.key) - 1];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

/** The button in the same place of the next row that has any. */
function neighbour(from: HTMLElement, step: number): HTMLElement | undefined {
  const all = from.closest(".panel")?.querySelectorAll("tbody tr, li") ?? [];
  const rows = [...all].map((row) => [...row.querySelectorAll("button")]).filter((buttons) => buttons.length > 0);
  const row = rows.findIndex((buttons) => buttons.includes(from as HTMLButtonElement));
  const buttons = rows[row + step];
  return buttons?.[rows[row]?.indexOf(from as HTMLButtonElement) ?? 0] ?? buttons?.[0];
}
