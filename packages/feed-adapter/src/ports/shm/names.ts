import { readClass, readName } from "@quoteguard/core/intake/fields";
import type { RawEvent } from "@quoteguard/core/model/events";
import { badField, InputError, show } from "@quoteguard/core/model/input-error";
import { MARKET_MAKER_NAMES, MAX_NAMES } from "@quoteguard/core/model/limits";
import { Space } from "@quoteguard/core/records/directory";
import { Word } from "@quoteguard/core/records/layout";
import { seriesLow } from "@quoteguard/core/records/series-key";
import { ShmRelay, ShmRelayWord } from "@quoteguard/protocols/shm/host-relay";
import { MAX_ROWS } from "@quoteguard/protocols/shm/layout";
import type { Feed } from "../feed.ts";
import { ForbiddenError, type Login, ownsBadge, receivesEverything } from "../roles.ts";

/** Turns one connection's names into the numbers that its messages carry, and back. */
export class Names {
  /** By badge: its row of the may-quote table. */
  private readonly rows = new Map<number, number>();

  constructor(
    private readonly feed: Feed,
    private readonly login: Login,
  ) {}

  /** Returns the text of the reply. A name that is new is defined, within the login's share. */
  resolve(request: RawEvent): string {
    const { feed } = this;
    this.refuseClearing();
    if (this.login.role === "market-maker") feed.sequencer.nameLimit = MARKET_MAKER_NAMES;
    try {
      if (request.badge !== undefined) return this.badge(readName("badge", request.badge));
      if (request.class !== undefined) return String(feed.sequencer.optionsClass(readClass(request.class)));
      const { reader } = feed.intake;
      const series = reader.series(request.series);
      const high = feed.sequencer.state.directory.lastingHigh(reader.seriesHigh(series));
      return `${high} ${seriesLow(series.strike, series.put)}`;
    } finally {
      feed.sequencer.nameLimit = MAX_NAMES;
    }
  }

  nameOf({ badge, class: optionsClass }: RawEvent): string {
    const { directory } = this.feed.sequencer.state;
    const isBadge = badge !== undefined;
    const id = isBadge ? badge : optionsClass;
    this.refuseClearing();
    const name = isBadge ? directory.names(Space.Badge)[Number(id)] : directory.className(Number(id));
    if (name !== undefined && (!isBadge || this.maySee(name))) return name;
    throw badField(isBadge ? "badge" : "class", id, "a handle that this login knows");
  }

  private badge(name: string): string {
    const { sequencer } = this.feed;
    if (!this.maySee(name)) {
      throw new ForbiddenError(`login ${show(this.login.user)} may not act for badge ${show(name)}`, "badge");
    }
    const badge = sequencer.name(Space.Badge, name);
    if (!this.rows.has(badge)) {
      if (this.rows.size === MAX_ROWS) throw new InputError(`a connection can resolve ${MAX_ROWS} badges at most`);
      const at = sequencer.relay(ShmRelay.Row);
      sequencer.batch.records.words[at + Word.Owner] = badge;
      sequencer.batch.records.words[at + ShmRelayWord.Row] = this.rows.size;
      this.rows.set(badge, this.rows.size);
    }
    return `${badge} ${this.rows.get(badge)}`;
  }

  private maySee(badge: string): boolean {
    return receivesEverything(this.login.role) || ownsBadge(this.login, badge);
  }

  private refuseClearing(): void {
    if (this.login.role === "clearing") throw new ForbiddenError("the role clearing has no badges, classes or series");
  }
}
