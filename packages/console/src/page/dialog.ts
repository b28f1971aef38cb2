import { MAX_NOTE_LENGTH } from "@quoteguard/core/model/limits";
import { Refusal } from "./api.ts";
import { type Child, h, patch } from "./dom.ts";

const TOAST_MS = 5000;
const WARNING_MS = 20_000;
const DOUBLE_CLICK_MS = 500;

/** Shows a modal dialog, which the browser closes on Escape, returning the focus to where it was. */
function openDialog(style: string, title: Child, ...content: Child[]): HTMLDialogElement {
  const id = `dialog-${document.querySelectorAll("dialog").length}`;
  const dialog = h("dialog", { class: style, "aria-labelledby": id }, h("h2", { id }, title), content);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

type Values = Record<string, string>;

/** What the form would change, as it now stands. */
export interface Review {
  summary: Child;
  /** A reason to ask a second time. */
  caution?: string;
}

export interface Confirmation {
  title: Child;
  /** What will happen. */
  text: Child;
  fields?: Child;
  verb: string;
  danger?: boolean;
  review?(values: Values): Review;
  /** Gets the fields that were filled in, and returns the words for its success. */
  act(values: Values, note: string | undefined): Promise<string>;
}

/** Asks before acting. It stays open, with the daemon's own words, if the action is refused. */
export function confirm({ title, text, fields, verb, danger, review, act }: Confirmation): void {
  const error = h("p", { class: "error", role: "alert" });
  const summary = h("div", { class: "review" });
  const submit = h("button", { type: "submit" });
  // Unless there is a form to fill in, the focus starts here, so a second press of Enter cancels and does not confirm.
  const cancel = h("button", { type: "button", autofocus: danger || !fields, onclick: () => dialog.close() }, "Cancel");
  const note = h("input", { autocomplete: "off", maxlength: MAX_NOTE_LENGTH, placeholder: "Why, for the record" });
  const noteField = h("label", { class: "field" }, h("span", {}, "Note"), note);
  // Where quotes are at stake, what is chosen stands next to the button.
  const inputs = danger ? [noteField, fields] : [fields, review && summary, noteField];
  const form = h("form", {}, h("p", {}, text), inputs, error, h("footer", {}, cancel, submit));
  const dialog = openDialog("confirm", title, form);

  let hasCautioned = false;
  const showCaution = (caution: string | undefined): void => {
    hasCautioned = caution !== undefined;
    error.textContent = caution ?? "";
    submit.textContent = hasCautioned ? "Yes, loosen" : verb;
    submit.className = danger || hasCautioned ? "danger" : "primary";
  };
  const refresh = (): void => {
    showCaution(undefined);
    patch(summary, review?.(valuesOf(form)).summary);
  };
  refresh();
  form.oninput = (event) => event.target !== note && refresh();
  form.onkeydown = (event) => {
    if (event.key === "Enter" && event.repeat) event.preventDefault();
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (submit.ariaDisabled === "true") return;
    const values = valuesOf(form);
    const caution = hasCautioned ? undefined : review?.(values).caution;
    if (caution !== undefined) {
      showCaution(caution);
      cancel.focus();
      // The second half of a double click must not answer the second question.
      submit.ariaDisabled = "true";
      setTimeout(() => submit.removeAttribute("aria-disabled"), DOUBLE_CLICK_MS);
      return;
    }
    submit.ariaDisabled = "true";
    try {
      toast(await act(values, note.value.trim() || undefined));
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

function valuesOf(form: HTMLFormElement): Values {
  const values = [...new FormData(form)].map(([field, value]) => [field, String(value).trim()]);
  return Object.fromEntries(values.filter(([, value]) => value !== ""));
}

/** A dialog that only tells. */
export function inform(style: string, title: Child, ...content: Child[]): HTMLDialogElement {
  const close = h("button", { type: "button", onclick: () => dialog.close() }, "Close");
  const dialog = openDialog(style, title, content, h("footer", {}, close));
  return dialog;
}

export function field(label: string, name: string, value: string | number | undefined, hint = ""): HTMLElement {
  const input = h("input", { name, value, inputmode: "decimal", autocomplete: "off", placeholder: hint });
  return h("label", { class: "field" }, h("span", {}, label), input);
}

export function choice(type: "radio" | "checkbox", name: string, value: string, label: Child, on = false): HTMLElement {
  return h("label", { class: "choice" }, h("input", { type, name, value, checked: on }), h("span", {}, label));
}

export const toasts: HTMLElement = h("div", { class: "toasts", role: "status" });

export function toast(text: string, isWarning = false): void {
  const element = toasts.appendChild(h("p", { class: isWarning && "warning" }, text));
  setTimeout(() => element.remove(), isWarning ? WARNING_MS : TOAST_MS);
}
