import type { RawEvent } from "../model/events.ts";
import { badField, InputError, show } from "../model/input-error.ts";
import { parseSeries, type Series } from "../model/series.ts";
import type { Settings } from "../model/settings.ts";
import type { Instant } from "../model/time/instant.ts";
import { TimeParser } from "../model/time/parse-time.ts";
import { Space } from "../records/directory.ts";
import { Id } from "../records/layout.ts";
import { seriesHigh } from "../records/series-key.ts";
import { isAbsent, readName } from "./fields.ts";
import type { Sequencer } from "./sequencer/sequencer.ts";

/** Checks all of an event's fields, and only then calls `reader.advance` and writes it. */
export type ReadEvent = (reader: EventContext, event: RawEvent) => void;

const MAX_REMEMBERED_SYMBOLS = 2 ** 16;

/** What the readers of all kinds of event share: times, series and groups. */
export class EventContext {
  readonly sequencer: Sequencer;
  /**
   * Live, the caller moves the sequencer's clock, an event's own time is optional, and a badge without thresholds is
   * answered by the rules. Otherwise time comes from the events, and such a badge is an error.
   */
  readonly live: boolean;
  private times: TimeParser = new TimeParser({});
  private timesFor: Settings | undefined;
  private readonly symbols = new Map<unknown, Series>();

  constructor(sequencer: Sequencer, { live = false }: { live?: boolean } = {}) {
    this.sequencer = sequencer;
    this.live = live;
  }

  /** The event's own time, which only a live event may leave out. */
  time(event: RawEvent): Instant | undefined {
    if (this.live && isAbsent(event.time)) return undefined;
    const { settings } = this.sequencer.state;
    if (settings !== this.timesFor) {
      this.times = new TimeParser(settings);
      this.timesFor = settings;
    }
    return this.times.parse(event.time);
  }

  /** As `time`, for a live fill, which counts on arrival if its own time cannot be read. */
  timeIfAny(event: RawEvent): Instant | undefined {
    try {
      return this.time(event);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  advance(time: Instant | undefined): void {
    if (!this.live && time !== undefined) this.sequencer.advance(time.seconds, time.nanos);
  }

  series(value: unknown): Series {
    let series = this.symbols.get(value);
    if (series === undefined) {
      series = parseSeries(value);
      if (this.symbols.size === MAX_REMEMBERED_SYMBOLS) this.symbols.clear();
      this.symbols.set(value, series);
    }
    return series;
  }

  seriesHigh(series: Series): number {
    return seriesHigh(this.sequencer.root(series.root), series.expiration);
  }

  group(value: unknown): number {
    const { directory } = this.sequencer.state;
    const name = readName("group", value);
    const group = directory.findGroup(name);
    if (group !== undefined) return group;
    const badge = directory.find(Space.Badge, name);
    if (badge === Id.None) throw badField("group", value, "a configured group, or a known badge that is in no group");
    throw badField("group", value, `${show(directory.groupName(directory.groupOf(badge)))}, the group of that badge`);
  }

  /** Section 15(c)(2)(F): a market maker must use a threshold. */
  requireThresholds(badge: string, series: Series): void {
    const { state } = this.sequencer;
    if (this.live || state.settings.thresholds !== undefined) return;
    const { directory } = state;
    const root = directory.find(Space.Root, series.root);
    const optionsClass =
      root === Id.None ? directory.find(Space.Class, state.classOfRoot(series.root)) : directory.classOfRoot[root];
    if (state.thresholds.applying(directory.find(Space.Badge, badge), optionsClass) !== undefined) return;
    throw new InputError(
      `badge ${show(badge)} has no thresholds in class ${state.classOfRoot(series.root)}: ` +
        "give it some under badges in the configuration, or set thresholds for every badge",
      "badge",
    );
  }
}
