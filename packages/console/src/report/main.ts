import { classList, FIRST_STATE } from "./class-list.ts";
import { classView } from "./class-view.ts";
import type { Tuning } from "./tuning.ts";

/** The report's script: it searches and sorts the list, and draws the class that is chosen. */

const tuning: Tuning = JSON.parse(document.getElementById("tuning")?.textContent ?? "");
const state = { ...FIRST_STATE };
const list = document.getElementById("list");
const view = document.getElementById("class");
const search = document.querySelector("input");

function drawList(): void {
  if (list !== null) list.innerHTML = classList(tuning, state).text;
}

function choose(index: number): void {
  if (view === null) return;
  state.chosen = index;
  view.innerHTML = classView(tuning.classes[index], tuning).text;
  list?.querySelector('[aria-current="true"]')?.setAttribute("aria-current", "false");
  list?.querySelector(`[data-class="${index}"]`)?.setAttribute("aria-current", "true");
  view.querySelector(".pair")?.scrollIntoView({ block: "nearest" });
}

search?.addEventListener("input", () => {
  state.search = search.value;
  drawList();
});

search?.addEventListener("keydown", ({ key }: KeyboardEvent) => {
  if (key === "Enter") list?.querySelector<HTMLElement>("[data-class]")?.click();
});

list?.addEventListener("click", ({ target }: MouseEvent) => {
  const { sort, class: index } = (target as Element).closest<HTMLElement>("[data-sort], [data-class]")?.dataset ?? {};
  if (index !== undefined) choose(Number(index));
  if (sort === undefined) return;
  state.sortBy = Number(sort);
  drawList();
  list.querySelector<HTMLElement>(`[data-sort="${sort}"]`)?.focus();
});
