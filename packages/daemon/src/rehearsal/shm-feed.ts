import { formatSeries } from "@quoteguard/core/model/series";
import { InboundFlag, InboundType } from "@quoteguard/protocols/shm/layout";
import { BADGES, EXPIRATION, isPut, rootName, strikeOf } from "./names.ts";
import { ShmClient } from "./shm-client.ts";

const BADGE = BADGES[2];
/** A turn of the event loop can take a millisecond while the thread spins, so each brings several sweeps. */
const SWEEPS_A_ROUND = 8;

/** The warm-up's part for the shared-memory port: quotes, fills, trips, re-entries and syncs. */
export class ShmFeed {
  private count = 0;

  static async start(folder: string, password: string, classes: number): Promise<ShmFeed> {
    const client = await ShmClient.open(folder, { user: "feed", password });
    const [badge] = await client.resolve({ badge: BADGE });
    const places: number[][] = [];
    for (let index = 0; index < classes; index++) {
      const root = rootName(index);
      const series = formatSeries({ root, expiration: EXPIRATION, put: isPut(index), strike: strikeOf(index) });
      places.push([...(await client.resolve({ class: root })), ...(await client.resolve({ series }))]);
    }
    return new ShmFeed(client, badge, places);
  }

  private constructor(
    private readonly client: ShmClient,
    private readonly badge: number,
    /** For each class: its handle, and the two words of one of its series. */
    private readonly places: number[][],
  ) {}

  playRound(): void {
    const { client, badge } = this;
    while (client.poll() !== undefined);
    for (let left = SWEEPS_A_ROUND; left > 0; left--) {
      const count = ++this.count;
      const [optionsClass, high, low] = this.places[count % this.places.length];
      const side = count % 5 < 2 ? InboundFlag.Sell : InboundFlag.Buy;
      const seconds = count % 2 === 0 ? 0 : Math.floor(Date.now() / 1000);
      client.send(InboundType.Quote | InboundFlag.Reenter, badge, high, low, 50, 50, 12_500, count % 2);
      client.send(InboundType.Fill | side, badge, high, low, 3, 0, 0);
      client.send(InboundType.Fill | side, badge, high, low, 1001, 2000, 12_500, 0, 0, count, count % 3, seconds);
      if (count % 3 === 0) client.send(InboundType.Reenter, badge, optionsClass);
    }
    client.send(InboundType.Sync);
  }

  /** A re-entry and a fill that trips, which has no id. */
  sweep(): void {
    const { client, badge } = this;
    const high = this.places[0][1];
    const low = this.places[0][2];
    while (client.poll() !== undefined);
    client.send(InboundType.Quote | InboundFlag.Reenter, badge, high, low, 50, 50);
    client.send(InboundType.Fill | InboundFlag.Sell, badge, high, low, 1001, 2000, 12_500);
  }

  close(): void {
    this.client.close();
  }
}
