import type { Status } from "@quoteguard/protocols/admin/status";
import { h, patch } from "./dom.ts";
import { duration, type WallClock } from "./format.ts";

/** State and heartbeats both come every second. */
const STALE_AFTER_MS = 3500;

export interface Contact {
  status: Status;
  /** Since the state on the screen arrived. */
  stateAgeMs: number;
  streamSilenceMs: number;
  /** Why the latest request for the state failed, if it did. */
  failure: string | undefined;
}

interface Trouble {
  title: string;
  text: string;
  /** What is on the screen cannot be trusted. */
  outdated: boolean;
}

/** The bar across the top of the screen that says when it cannot be trusted, or when the daemon is unwell. */
export class Alarm {
  readonly element: HTMLElement = h("div", { class: "alarm", hidden: true });

  show(contact: Contact, clock: WallClock): void {
    const trouble = troubleOf(contact, clock);
    this.element.hidden = trouble === undefined;
    document.body.classList.toggle("outdated", trouble?.outdated === true);
    document.title = trouble === undefined ? "quoteguard" : `⚠ ${trouble.title} · quoteguard`;
    // Only the title is announced: the text counts seconds.
    patch(this.element, trouble && [h("strong", { role: "alert" }, trouble.title), h("span", {}, trouble.text)]);
  }
}

function troubleOf({ status, stateAgeMs, streamSilenceMs, failure }: Contact, clock: WallClock): Trouble | undefined {
  const frozen = `Everything below is as it was at ${clock.time(status.time)}, ${duration(stateAgeMs)} ago. Trying again.`;
  const problems = status.problems.map(({ message }) => message).join(" · ");
  const outdated = (title: string, text: string): Trouble => ({ title, text, outdated: true });
  if (failure !== undefined) return outdated("Connection lost", `${failure} ${frozen}`);
  if (stateAgeMs > STALE_AFTER_MS) return outdated("Stale data", `The daemon is not answering. ${frozen}`);
  if (status.stale) return outdated("Stale data", `Counters, blocks and locks lack the latest events. ${problems}`);
  if (streamSilenceMs > STALE_AFTER_MS)
    return outdated("Stream lost", `No purge could be shown for ${duration(streamSilenceMs)}. Trying again.`);
  return status.healthy ? undefined : { title: "Daemon unhealthy", text: problems, outdated: false };
}
