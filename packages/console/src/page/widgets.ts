import { NEAR } from "@quoteguard/protocols/admin/usage";
import { type Child, h } from "./dom.ts";
import { whole } from "./format.ts";

export type Tone = "good" | "quiet" | "warn" | "bad";

const AT_THE_EDGE = 0.9;

/** Each tone has a shape of its own, drawn by the style sheet, and words beside it: colour is never the only sign. */
export function tag(tone: Tone, text: string): HTMLElement {
  return h("span", { class: `tag ${tone}` }, text);
}

export function toneOf(share: number): Tone {
  return share >= AT_THE_EDGE ? "bad" : share >= NEAR ? "warn" : "quiet";
}

/** A value against its limit, in figures and as a bar. `title` has the figures in full, where they are shortened. */
export function gauge(value: string, limit: string, share: number, title?: string): HTMLElement {
  return h(
    "div",
    { class: `gauge ${toneOf(share)}${share === 0 ? " idle" : ""}`, title },
    h("span", { class: "value" }, value),
    " ",
    h("span", { class: "limit" }, `/\u00a0${limit}`),
    h("span", { class: "bar", share }),
  );
}

/** Keeps `onclick` with its label, so that a refresh never puts another action under the keyboard's focus. */
export function button(text: string, label: string, onclick: () => void, style = "plain"): HTMLElement {
  return h("button", { key: text, type: "button", class: style, "aria-label": label, onclick }, text);
}

/** Users' text, which may be long or written from right to left, and must not disturb what is around it. */
export function name(text: string): HTMLElement {
  return h("bdi", { class: "name", title: text }, text);
}

export function empty(title: string, hint?: string): HTMLElement {
  return h("div", { key: "empty", class: "empty" }, h("strong", {}, title), hint && h("span", {}, hint));
}

export function more({ total, items }: { total: number; items: unknown[] }, what: string): Child {
  return (
    total > items.length && h("p", { key: what, class: "more" }, `and ${whole(total - items.length)} more ${what}`)
  );
}

export function table(columns: string[], rows: Child, style = ""): HTMLElement {
  const heading = (title: string): HTMLElement =>
    h("th", { scope: "col" }, title === "Actions" ? h("span", { class: "unseen" }, title) : title);
  return h("table", { class: style }, h("thead", {}, h("tr", {}, columns.map(heading))), h("tbody", {}, rows));
}

/** A titled part of the screen. Its body scrolls, and takes the focus when its digit is pressed. */
export class Panel {
  readonly element: HTMLElement;
  readonly note: HTMLElement = h("span", { class: "note" });
  readonly body: HTMLElement;

  constructor(id: string, title: string, ...tools: Child[]) {
    this.body = h("div", { class: "body", tabindex: 0, role: "group", "aria-labelledby": `${id}-title` });
    this.element = h(
      "section",
      { id, class: "panel", "aria-labelledby": `${id}-title` },
      h("header", {}, h("h2", { id: `${id}-title` }, title), this.note, tools),
      this.body,
    );
  }
}
