import type { Identity } from "@quoteguard/protocols/admin/status";
import { type Api, Refusal } from "./api.ts";
import { h } from "./dom.ts";

export function brand(): HTMLElement {
  return h("h1", { class: "brand" }, h("img", { src: "icon.svg", alt: "" }), "quoteguard");
}

/** Replaces the page with the form, and resolves once a login is accepted. */
export function signIn(api: Api, notice = ""): Promise<Identity> {
  const user = h("input", { name: "user", autocomplete: "username", autocapitalize: "none", required: true });
  const password = h("input", { name: "password", type: "password", autocomplete: "current-password", required: true });
  const error = h("p", { class: "error", role: "alert" }, notice);
  const form = h(
    "form",
    { method: "post" },
    brand(),
    h("p", {}, "Sign in with a login from the daemon's configuration."),
    h("label", { class: "field" }, h("span", {}, "User"), user),
    h("label", { class: "field" }, h("span", {}, "Password"), password),
    error,
    h("button", { type: "submit", class: "primary" }, "Sign in"),
  );
  document.title = "Sign in · quoteguard";
  document.body.replaceChildren(h("main", { class: "sign-in" }, form));
  user.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      api.signIn(user.value.trim(), password.value).then(resolve, (failure) => {
        error.textContent = failure instanceof Refusal ? failure.message : "The daemon does not answer.";
        password.select();
      });
    };
  });
}
