import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Feed } from "@quoteguard/feed-adapter/ports/feed";
import type { FixFeedSettings } from "@quoteguard/feed-adapter/upstream/settings";
import { UpstreamFeed } from "@quoteguard/feed-adapter/upstream/upstream-feed";
import { encodeMessage, type FixField, formatTimestamp } from "@quoteguard/protocols/fix/message";
import { MsgType, Tag } from "@quoteguard/protocols/fix/tags";
import { BADGES, rootName, strikeOf } from "./names.ts";

export const FIX_FEED = "drop";
export const FIX_BADGE: string = BADGES[3];
const REPORTS_A_ROUND = 4;
const PARTIES = { senderCompId: "FIRM", targetCompId: "EXCH" };

function fixMessage(type: string, number: number, body: FixField[]): Buffer {
  return encodeMessage("FIX.4.2", [
    [Tag.MsgType, type],
    [Tag.SenderCompID, PARTIES.targetCompId],
    [Tag.TargetCompID, PARTIES.senderCompId],
    [Tag.MsgSeqNum, number],
    [Tag.SendingTime, formatTimestamp(Date.now())],
    ...body,
  ]);
}

/** A fill of `FIX_BADGE`, whose id is its number in the session. */
export function executionReport(number: number, quantity: number): Buffer {
  return fixMessage(MsgType.ExecutionReport, number, [
    [Tag.Account, FIX_BADGE],
    [Tag.ExecID, number],
    [Tag.ExecTransType, 0],
    [Tag.ExecType, 1],
    [Tag.OrdStatus, 1],
    [Tag.Symbol, rootName(0)],
    [Tag.SecurityType, "OPT"],
    [Tag.MaturityDate, "20991218"],
    [Tag.PutOrCall, number % 2],
    [Tag.StrikePrice, strikeOf(number % 7) / 1000],
    [Tag.Side, number % 5 < 2 ? 2 : 1],
    [Tag.OrderQty, 2000],
    [Tag.LastShares, quantity],
    [Tag.LeavesQty, 2000 - quantity],
    [Tag.LastPx, "1.25"],
    [Tag.TransactTime, formatTimestamp(Date.now())],
  ]);
}

/** The warm-up's part for a FIX drop copy: an exchange on loopback, and the feed that reads it. */
export class FixExchange {
  private sent = 0;

  /** The feed keeps its position in `folder`. */
  static async start(feed: Feed, folder: string): Promise<FixExchange> {
    const server = createServer({ noDelay: true }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const settings: FixFeedSettings = {
      protocol: "fix",
      version: "4.2",
      address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
      ...PARTIES,
      badges: [FIX_BADGE],
      heartbeatSeconds: 60,
      resetDaily: false,
      timeoutMs: 60_000,
    };
    const place = { dataDir: folder, baseDir: folder };
    const upstream = new UpstreamFeed(FIX_FEED, settings, { ...place, dialerFor: (endpoint) => endpoint }, feed);
    try {
      const [socket] = await once(server, "connection", { signal: AbortSignal.timeout(5000) });
      return new FixExchange(upstream, socket);
    } catch (error) {
      upstream.stop();
      throw error;
    } finally {
      server.close();
    }
  }

  private constructor(
    private readonly upstream: UpstreamFeed,
    private readonly socket: Socket,
  ) {
    socket.on("error", () => {}).resume();
    socket.write(
      fixMessage(MsgType.Logon, ++this.sent, [
        [Tag.EncryptMethod, 0],
        [Tag.HeartBtInt, 60],
      ]),
    );
  }

  playRound(): void {
    const reports = Array.from({ length: REPORTS_A_ROUND }, (_, index) =>
      executionReport(++this.sent, index ? 3 : 1001),
    );
    this.socket.write(Buffer.concat(reports));
  }

  close(): void {
    this.upstream.stop();
    this.socket.destroy();
  }
}
