import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { Intake } from "@quoteguard/core/intake/intake";
import { Fill, Quote } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Sequencer } from "@quoteguard/core/intake/sequencer/sequencer";
import { Space } from "@quoteguard/core/records/directory";
import { Flag } from "@quoteguard/core/records/layout";
import { seriesHigh, seriesLow } from "@quoteguard/core/records/series-key";
import { ThreadedRules } from "@quoteguard/daemon/pipeline/threaded-rules";
import { BADGES, EXPIRATION, isPut, LOCKED_GROUP, rootName, strikeOf } from "@quoteguard/daemon/rehearsal/names";
import { LiveClock } from "@quoteguard/feed-adapter/ports/live-clock";
import { readLatency } from "@quoteguard/purge-notifier/latency";
import { NANOS_PER_STAMP, stampNow } from "@quoteguard/sharedarraybuffer-ring";
import type { Histogram } from "hdr-histogram-js";
import type { Target } from "./load.ts";
import { CLASSES, MARKET_SETTINGS } from "./market.ts";

const STAMPS_PER_MS = 1e6 / NANOS_PER_STAMP;

/** The rings, shards and notifier, with no sockets and no journal. */
export class InProcess implements Target {
  readonly measures = "from an execution to its encoded notifications";
  private readonly clock: LiveClock = new LiveClock();
  private readonly nextFill: Fill = new Fill();
  private readonly nextQuote: Quote = new Quote();
  private readonly badges: number[];
  private readonly seriesHighs: number[];
  private readonly stampAtZeroMs: number;

  static async start(threads: ThreadOptions): Promise<InProcess> {
    const { sequencer } = new Intake(MARKET_SETTINGS);
    return new InProcess(sequencer, await ThreadedRules.start(sequencer, threads, { onLines(): void {} }));
  }

  private constructor(
    private readonly sequencer: Sequencer,
    private readonly rules: ThreadedRules,
  ) {
    this.badges = BADGES.map((badge) => sequencer.name(Space.Badge, badge));
    this.seriesHighs = Array.from({ length: CLASSES }, (_, id) => seriesHigh(sequencer.root(rootName(id)), EXPIRATION));
    this.stampAtZeroMs = stampAtZeroMs();
    sequencer.flags = Flag.Numbered;
  }

  due(ms: number): void {
    this.sequencer.stamp = (this.stampAtZeroMs + ms * STAMPS_PER_MS) | 0;
  }

  quote(badge: number, optionsClass: number, series: number, size: number, reenter: boolean): void {
    const quote = this.nextQuote;
    this.name(quote, badge, optionsClass, series);
    quote.bidSize = size;
    quote.askSize = size;
    quote.reenter = reenter;
    this.sequencer.quote(quote);
  }

  fill(badge: number, optionsClass: number, series: number, sell: boolean, quantity: number): void {
    const fill = this.nextFill;
    this.name(fill, badge, optionsClass, series);
    fill.flags = sell ? Flag.Sell : 0;
    fill.quantity = quantity;
    this.sequencer.execution(fill);
  }

  swept(): void {}

  locked(): void {
    this.sequencer.staffReenter(this.sequencer.name(Space.Group, LOCKED_GROUP));
  }

  flush(): Promise<void> | undefined {
    const hasRoom = this.rules.flush();
    this.clock.tick();
    this.sequencer.advance(this.clock.seconds, this.clock.nanos);
    return hasRoom ? undefined : this.rules.drained();
  }

  async settle(): Promise<Histogram> {
    await this.rules.settle();
    const latency = readLatency(this.rules.output.latency);
    new Float64Array(this.rules.output.latency).fill(0);
    return latency;
  }

  close(): Promise<void> {
    return this.rules.close();
  }

  private name(event: Fill | Quote, badge: number, optionsClass: number, series: number): void {
    event.badge = this.badges[badge];
    event.seriesHigh = this.seriesHighs[optionsClass];
    event.seriesLow = seriesLow(strikeOf(series), isPut(series));
  }
}

/** Relates the two clocks. The stamp is read first, so any error makes latency look longer; the least of many is kept. */
function stampAtZeroMs(): number {
  const first = stampNow();
  const offset = (): number => ((stampNow() - first) | 0) - performance.now() * STAMPS_PER_MS;
  return first + Math.max(...Array.from({ length: 1000 }, offset));
}
