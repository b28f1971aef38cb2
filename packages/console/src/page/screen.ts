import type { Identity, Overview } from "@quoteguard/protocols/admin/status";
import { Actions, killSwitch } from "./actions.ts";
import { Alarm } from "./alarm.ts";
import { type Api, Refusal } from "./api.ts";
import { AttentionPanel } from "./attention-panel.ts";
import { ClusterPanel } from "./cluster-panel.ts";
import { CountersPanel } from "./counters-panel.ts";
import { toasts } from "./dialog.ts";
import { h, patch } from "./dom.ts";
import { Explainer } from "./explanation.ts";
import { WallClock } from "./format.ts";
import { GroupsPanel } from "./groups-panel.ts";
import { handleKey, showShortcuts } from "./keyboard.ts";
import { LatencyPanel } from "./latency-panel.ts";
import { Listings } from "./listings.ts";
import { NotificationStream } from "./notification-stream.ts";
import { ParticipantsPanel } from "./participants-panel.ts";
import { brand } from "./sign-in.ts";
import { StreamPanel } from "./stream-panel.ts";
import { figures, lamps } from "./summary.ts";
import { name } from "./widgets.ts";

const REFRESH_MS = 1000;
const MAX_AGE_MS = 1500;
const CHECK_MS = 250;

/** The signed-in page. It asks for the state every second, and follows the stream. */
export class Screen {
  private readonly api: Api;
  private readonly clock: WallClock;
  private readonly alarm: Alarm = new Alarm();
  private readonly lamps: HTMLElement = h("ul", { class: "lamps", "aria-label": "Health" });
  private readonly time: HTMLElement = h("time", { class: "clock" });
  private readonly figures: HTMLElement = h("dl", { class: "figures" });
  private readonly counters: CountersPanel;
  private readonly attention: AttentionPanel;
  private readonly groups: GroupsPanel;
  private readonly participants: ParticipantsPanel;
  private readonly cluster: ClusterPanel = new ClusterPanel();
  private readonly listings: Listings | undefined;
  private readonly latency: LatencyPanel;
  private readonly stream: NotificationStream;
  private overview: Overview;
  private shownAt: number = performance.now();
  private failure: string | undefined;
  private asked = 0;
  private nextRefresh: ReturnType<typeof setTimeout> | undefined;
  private following: AbortController | undefined;

  constructor(api: Api, identity: Identity, overview: Overview, signOut: () => void) {
    const clock = new WallClock(overview.status.timeZone);
    const actions = new Actions(api, identity, () => this.refresh(0));
    const lines = new StreamPanel(clock, new Explainer(api, clock));
    this.api = api;
    this.clock = clock;
    this.overview = overview;
    this.counters = new CountersPanel(actions, () => this.refresh(MAX_AGE_MS));
    this.attention = new AttentionPanel(actions, identity);
    this.groups = new GroupsPanel(actions, clock);
    this.listings = identity.role === "clearing" ? undefined : new Listings(actions, clock);
    this.participants = new ParticipantsPanel(actions);
    this.latency = new LatencyPanel(clock);
    this.stream = new NotificationStream(api, lines);

    const bar = h(
      "header",
      { class: "bar-top" },
      brand(),
      this.lamps,
      this.time,
      h("span", { class: "user" }, name(identity.user), " ", h("small", {}, identity.role)),
      killSwitch(actions),
      h("button", { type: "button", class: "plain keys-button", onclick: showShortcuts }, "Keys"),
      h("button", { type: "button", class: "plain", onclick: signOut }, "Sign out"),
    );
    const panels = [this.counters, this.attention, lines, this.groups, this.participants, this.latency];
    // A clearing firm may see its own notices and nothing of the badges.
    for (const panel of panels) panel.element.hidden = identity.role === "clearing" && panel !== lines;
    this.figures.hidden = identity.role === "clearing";
    const [counters, attention, stream, groups, participants, latency] = panels.map((panel) => panel.element);
    document.body.replaceChildren(
      h("div", { class: "top" }, this.alarm.element, bar),
      h(
        "main",
        { class: `screen ${identity.role}` },
        this.figures,
        counters,
        h("div", { class: "side" }, attention, stream),
        h("div", { class: "lower" }, groups, participants, this.cluster.element),
        latency,
      ),
      toasts,
    );
  }

  start(): void {
    document.onkeydown = handleKey;
    document.onvisibilitychange = () => this.followWhileVisible();
    setInterval(() => this.check(), CHECK_MS);
    this.draw();
    this.followWhileVisible();
  }

  /** A browser allows six connections to a host, so a hidden tab gives up its stream and resumes it later. */
  private followWhileVisible(): void {
    this.following?.abort();
    this.following = document.hidden ? undefined : new AbortController();
    if (this.following !== undefined) void this.stream.follow(this.following.signal);
    void this.refresh(MAX_AGE_MS);
  }

  /** `maxAgeMs` lets the daemon give every open console the same answer. */
  private async refresh(maxAgeMs: number): Promise<void> {
    clearTimeout(this.nextRefresh);
    const asked = ++this.asked;
    const answer = await this.api
      .get<Overview>("overview", { ...this.counters.query, maxAgeMs })
      .catch(describeFailure);
    if (asked !== this.asked) return;
    this.nextRefresh = setTimeout(() => this.refresh(MAX_AGE_MS), REFRESH_MS);
    this.failure = typeof answer === "string" ? answer : undefined;
    if (typeof answer !== "string") {
      this.overview = answer;
      this.draw();
      this.shownAt = performance.now();
    }
    this.check();
  }

  private draw(): void {
    const { overview, clock } = this;
    const { status } = overview;
    patch(this.lamps, lamps(overview), this.listings?.lamps(overview));
    this.listings?.show(overview);
    patch(this.time, clock.time(status.time), " ", h("small", {}, clock.zone(status.time)));
    patch(this.figures, figures(overview));
    this.counters.show(overview.counters, overview.groupCounters);
    this.attention.show(overview, clock);
    this.groups.show(overview.groups);
    this.participants.show(overview.participants);
    this.cluster.show(status.cluster);
    this.latency.show(overview.latency);
  }

  private check(): void {
    const now = performance.now();
    const contact = {
      status: this.overview.status,
      // A hidden tab's timers are slowed, which is no fault of the daemon's.
      stateAgeMs: document.hidden && this.failure === undefined ? 0 : now - this.shownAt,
      streamSilenceMs: document.hidden ? 0 : now - this.stream.heardAt,
      failure: this.failure,
    };
    this.alarm.show(contact, this.clock);
  }
}

function describeFailure(error: unknown): string {
  return error instanceof Refusal ? `The daemon says: ${error.message}.` : "The daemon cannot be reached.";
}
