import type { Overview } from "@quoteguard/protocols/admin/status";
import { limitsInWords } from "@quoteguard/protocols/admin/words";
import type { Actions } from "./actions.ts";
import { inform } from "./dialog.ts";
import { type Child, h, patch } from "./dom.ts";
import { plural, stampInWords, type WallClock, whole } from "./format.ts";
import { placeOf, resetButton } from "./limit-actions.ts";
import { empty, more, name, table, tag } from "./widgets.ts";

/** Who is connected, and the limits that differ from the file: a lamp for each, which opens a list that stays current. */
export class Listings {
  private readonly sessions: HTMLElement = h("div", { class: "explained", tabindex: 0, autofocus: true });
  private readonly limits: HTMLElement = h("div", { class: "explained", tabindex: 0, autofocus: true });

  constructor(
    private readonly actions: Actions,
    private readonly clock: WallClock,
  ) {}

  lamps({ sessions: { listeners, withoutFills }, limits }: Overview): Child {
    const lamp = (label: string, state: Child, title: string, body: HTMLElement): HTMLElement => {
      const onclick = (): unknown => inform("explanation", title, body);
      return h(
        "li",
        { key: label },
        h("button", { type: "button", class: "lamp", "aria-haspopup": "dialog", onclick }, label, " ", state),
      );
    };
    const engines = [
      listeners > 0 ? tag("good", `${whole(listeners)} listening`) : tag("bad", "none listening"),
      withoutFills.length > 0 && [" ", tag("bad", `no fills for ${plural(withoutFills.length, "badge")}`)],
    ];
    const isLooser = limits.items.some(({ looser }) => looser.length > 0);
    const changed = tag(isLooser ? "warn" : "quiet", `${whole(limits.total)} changed${isLooser ? ", looser" : ""}`);
    return [
      lamp("Engines", engines, "Who is connected", this.sessions),
      lamp(
        "Limits",
        limits.total === 0 ? tag("good", "as in the file") : changed,
        "Limits that differ from the file",
        this.limits,
      ),
    ];
  }

  show(overview: Overview): void {
    patch(this.sessions, this.sessionList(overview));
    patch(this.limits, this.limitList(overview));
  }

  private sessionList({ sessions: { items, listeners, withoutFills } }: Overview): Child {
    const rows = items.map(({ user, role, port, peer, since, hearsPurges, quotes }) =>
      h(
        "tr",
        {},
        h("th", { scope: "row" }, name(user)),
        [role, port, peer, this.clock.at(Date.parse(since)), hearsPurges ? "yes" : "no"].map((text) =>
          h("td", {}, text),
        ),
        h("td", {}, name(quotes.join(" "))),
      ),
    );
    return [
      listeners === 0 &&
        h("p", { key: "unheard", class: "error" }, "No engine listens for purges, so none would pull a quote."),
      withoutFills.length > 0 &&
        h(
          "p",
          { key: "unfed", class: "error" },
          `Quoted with no source of fills, so no threshold can trip: ${withoutFills.join(" ")}`,
        ),
      rows.length === 0
        ? empty("Nobody is connected")
        : h(
            "div",
            { class: "scrolling" },
            table(["User", "Role", "Port", "Peer", "Since", "Hears purges", "Quotes"], rows),
          ),
    ];
  }

  private limitList({ limits }: Overview): Child {
    const entries = limits.items.map((limit) =>
      h(
        "li",
        { key: placeOf(limit), class: "entry" },
        limit.looser.length > 0 ? tag("warn", "Looser") : tag("quiet", "Tighter"),
        h(
          "div",
          {},
          h("div", { class: "who" }, name(placeOf(limit))),
          h("div", { class: "detail" }, `In force: ${limitsInWords(limit.inForce)}`),
          h("div", { class: "detail" }, `File: ${limitsInWords(limit.file)}`),
          limit.set && h("div", { class: "detail" }, `Set ${stampInWords(limit.set, this.clock)}`),
        ),
        resetButton(this.actions, limit),
      ),
    );
    return [
      entries.length === 0 ? empty("The limits in force are those of the file") : h("ul", {}, entries),
      more(limits, "sets: quoteguard limits lists them all"),
    ];
  }
}
