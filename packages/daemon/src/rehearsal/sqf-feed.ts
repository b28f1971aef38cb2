import type { Socket } from "node:net";
import { runSoupClient } from "@quoteguard/protocols/soupbintcp/client";
import type { SoupClientSession } from "@quoteguard/protocols/soupbintcp/client-session";
import { HEADER_BYTES, PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { ReentryIndicator, SideCode } from "@quoteguard/protocols/sqf/codes";
import { messageCode } from "@quoteguard/protocols/sqf/layout";
import { AB, Ab, AD, NE, NU, QA } from "@quoteguard/protocols/sqf/messages";
import { BADGES, EXPIRATION, isPut, rootName, SERIES_A_CLASS, strikeOf } from "./names.ts";

const PRICE = 12_500;
const instrumentOf = (optionsClass: number, series: number): number => optionsClass * SERIES_A_CLASS + series + 1;

/** A matching engine on the SQF port, for the badges and series of the market. What it writes is sent by `flush`. */
export class SqfFeed {
  /** Gets the `PurgeCode` of each NU, and its badge as a key of `Alpha.readKey`. */
  onPurge: (code: number, badgeKey: number) => void = () => {};
  readonly badgeKeys: number[] = BADGES.map((badge) => Buffer.from(badge).readInt32BE());
  private readonly session: SoupClientSession;
  private readonly waiting: PromiseSettlers[] = [];
  private readonly fillPacket: Buffer = NE.encode({ price: PRICE }, PacketType.unsequenced);
  private readonly quotePacket: Buffer = QA.encode({ entries: [{ bidPrice: PRICE, askPrice: PRICE + 500 }] });
  private out: Buffer = Buffer.alloc(4096);
  private length = 0;
  private matches = 0;

  /** Logs in as `feed`, and lists the series of so many classes. */
  static async start(socket: Socket, password: string, classes: number): Promise<SqfFeed> {
    const feed = new SqfFeed(socket, password);
    await feed.nextReply();
    for (let optionsClass = 0; optionsClass < classes; optionsClass++) feed.list(optionsClass);
    await feed.settle();
    return feed;
  }

  private constructor(
    readonly socket: Socket,
    password: string,
  ) {
    this.session = runSoupClient(
      socket,
      { user: "feed", password, from: { session: "", sequence: 0 } },
      {
        accepted: () => this.waiting.shift()?.resolve(),
        message: (buffer, at) => this.receive(buffer, at),
        ended: ({ message }) => {
          for (const { reject } of this.waiting.splice(0)) reject(new Error(`the SQF connection ended: ${message}`));
        },
      },
    );
  }

  quote(badge: number, optionsClass: number, series: number, size: number, reenter: boolean): void {
    const at = this.append(this.quotePacket);
    const entry = QA.entryAt(at, 0);
    QA.badge.writeKey(this.out, at, this.badgeKeys[badge]);
    QA.entry.instrumentId.write(this.out, entry, instrumentOf(optionsClass, series));
    QA.entry.bidSize.write(this.out, entry, size);
    QA.entry.askSize.write(this.out, entry, size);
    QA.entry.reentry.write(this.out, entry, reenter ? ReentryIndicator.reentry : ReentryIndicator.normal);
  }

  fill(badge: number, optionsClass: number, series: number, sell: boolean, quantity: number): void {
    const at = this.append(this.fillPacket);
    NE.badge.writeKey(this.out, at, this.badgeKeys[badge]);
    NE.instrumentId.write(this.out, at, instrumentOf(optionsClass, series));
    NE.side.write(this.out, at, sell ? SideCode.sell : SideCode.buy);
    NE.contracts.write(this.out, at, quantity);
    NE.matchId.write(this.out, at, ++this.matches);
  }

  flush(): void {
    if (this.length > 0) this.session.send(Buffer.from(this.out.subarray(0, this.length)));
    this.length = 0;
  }

  /** Resolves once all that was written is decided and its purges have come: replies keep their order. */
  settle(): Promise<void> {
    this.append(AB.encode({ badge: BADGES[0], subscription: "ZE" }));
    this.flush();
    return this.nextReply();
  }

  close(): void {
    this.session.logout();
  }

  private list(optionsClass: number): void {
    const root = rootName(optionsClass);
    const terms = {
      securitySymbol: root,
      underlying: root,
      expiration: EXPIRATION,
      closingType: "N",
      tradable: "Y",
      mpv: "E",
    };
    for (let series = 0; series < SERIES_A_CLASS; series++) {
      const own = {
        instrumentId: instrumentOf(optionsClass, series),
        strike: strikeOf(series) * 10,
        optionType: isPut(series) ? "P" : "C",
      };
      this.append(AD.encode({ ...terms, ...own }, PacketType.unsequenced));
    }
  }

  /** Returns where the packet's message starts. */
  private append(packet: Buffer): number {
    if (this.length + packet.length > this.out.length) this.out = Buffer.concat([this.out], this.out.length * 2);
    this.out.set(packet, this.length);
    this.length += packet.length;
    return this.length - packet.length + HEADER_BYTES;
  }

  private nextReply(): Promise<void> {
    if (this.session.state === "ended") return Promise.reject(new Error("the SQF connection has ended"));
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  private receive(buffer: Buffer, at: number): void {
    const code = messageCode(buffer, at);
    if (code === NU.code) this.onPurge(NU.purgeReason.read(buffer, at), NU.badge.readKey(buffer, at));
    else if (code === Ab.code) this.waiting.shift()?.resolve();
  }
}

interface PromiseSettlers {
  resolve(): void;
  reject(error: Error): void;
}
