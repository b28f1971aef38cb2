import { Refusal } from "./api.ts";
import { type Child, h } from "./dom.ts";

const TOAST_MS = 5000;

/** Shows a modal dialog, which the browser closes on Escape, returning the focus to where it was. */
export function openDialog(style: string, title: Child, ...content: Child[]): HTMLDialogElement {
  const id = `dialog-${document.querySelectorAll("dialog").length}`;
  const dialog = h("dialog", { class: style, "aria-labelledby": id }, h("h2", { id }, title), content);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

export interface Confirmation {
  title: Child;
  /** What will happen. */
  text: Child;
  fields?: Child;
  verb: string;
  danger?: boolean;
  /** Gets the fields that were filled in, and returns the words for its success. */
  act(values: Record<string, string>): Promise<string>;
}

/** Asks before acting. It stays open, with the daemon's own words, if the action is refused. */
export function confirm({ title, text, fields, verb, danger, act }: Confirmation): void {
  const error = h("p", { class: "error", role: "alert" });
  const submit = h("button", { type: "submit", class: danger ? "danger" : "primary" }, verb);
  // Where quotes are at stake the focus starts here, so a second press of Enter cancels and does not confirm.
  const cancel = h("button", { type: "button", autofocus: danger, onclick: () => dialog.close() }, "Cancel");
  const form = h("form", {}, h("p", {}, text), fields, error, h("footer", {}, cancel, submit));
  const dialog = openDialog("confirm", title, form);
  form.onkeydown = (event) => {
    if (event.key === "Enter" && event.repeat) event.preventDefault();
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (submit.ariaDisabled === "true") return;
    submit.ariaDisabled = "true";
    const values = [...new FormData(form)].map(([field, value]) => [field, String(value).trim()]);
    try {
      toast(await act(Object.fromEntries(values.filter(([, value]) => value !== ""))));
      dialog.close();
    } catch (failure) {
      error.textContent =
        failure instanceof Refusal
          ? failure.message
          : "The daemon did not answer, so this may or may not have been done. Check before you try again.";
      submit.ariaDisabled = null;
    }
  };
}

export function field(label: string, name: string, value: string | number | undefined, hint = ""): HTMLElement {
  const input = h("input", { name, value, inputmode: "decimal", autocomplete: "off", placeholder: hint });
  return h("label", { class: "field" }, h("span", {}, label), input);
}

export function choice(type: "radio" | "checkbox", name: string, value: string, label: Child, on = false): HTMLElement {
  return h("label", { class: "choice" }, h("input", { type, name, value, checked: on }), h("span", {}, label));
}

export const toasts: HTMLElement = h("div", { class: "toasts", role: "status" });

function toast(text: string): void {
  const element = toasts.appendChild(h("p", {}, text));
  setTimeout(() => element.remove(), TOAST_MS);
}
