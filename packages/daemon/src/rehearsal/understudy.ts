import { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { formatSeries } from "@quoteguard/core/model/series";
import { Cost } from "@quoteguard/feed-adapter/intake/pace";
import type { PortProtocol } from "@quoteguard/feed-adapter/ports/connection";
import type { Connections } from "@quoteguard/feed-adapter/ports/connections";
import type { Feed } from "@quoteguard/feed-adapter/ports/feed";
import { LINES_PORT } from "@quoteguard/feed-adapter/ports/lines-session";
import { DropCopyFills } from "@quoteguard/feed-adapter/upstream/drop-copy-fills";
import { Outlet } from "@quoteguard/feed-adapter/upstream/outlet";
import type { Disk } from "@quoteguard/journal/disk";
import { JournalWriter } from "@quoteguard/journal/writer";
import { FixFramer } from "@quoteguard/protocols/fix/framer";
import { encodeLoginRequest } from "@quoteguard/protocols/soupbintcp/login";
import { PacketType } from "@quoteguard/protocols/soupbintcp/packets";
import { NE } from "@quoteguard/protocols/sqf/messages";
import { executionReport, FIX_BADGE, FIX_FEED } from "./fix-exchange.ts";
import { BADGES, EXPIRATION, rootName, strikeOf } from "./names.ts";
import type { ShmFeed } from "./shm-feed.ts";

/** Plays some made-up input, with no system call and no garbage. */
type Cue = () => void;

/** What the rehearsal leaves behind. */
export interface Props {
  /** All are closed. */
  connections: Connections;
  password: string;
  sqf: PortProtocol;
  /** These two are there only where the daemon itself has them. */
  hasFix: boolean;
  shm: ShmFeed | undefined;
}

const nothing = (): void => {};
const NOWHERE: Disk = {
  path: (name) => name,
  list: () => [],
  size: () => undefined,
  openToRead: () => undefined,
  openToAppend: () => ({
    write: (_bytes, _at, length) => length,
    truncate: nothing,
    sync: nothing,
    syncAsync: async () => {},
    close: nothing,
  }),
  sync: nothing,
  rename: nothing,
  remove: nothing,
};

/**
 * Within a quiet millisecond other work pushes our code out of the processor's caches, and a sweep comes after a quiet
 * spell. So a spinning daemon goes on with the rehearsal's spare state: each call of the result plays the next cue.
 * Nothing of it reaches a socket, the journal or a metric. A fill with an id is a duplicate from its second time on, so
 * the state does not grow.
 */
export async function understudy({ connections, password, sqf, hasFix, shm }: Props): Promise<Cue> {
  const { feed } = connections;
  feed.router.store = new JournalWriter(NOWHERE, { segment: 1, offset: 0 }, { segmentBytes: 2 ** 30 });
  const lines = await connect(connections, LINES_PORT, toLines({ type: "login", user: "feed", password }));
  const packets = await connect(
    connections,
    sqf,
    encodeLoginRequest({ user: "feed", password, session: "", sequence: 0 }),
  );

  const series = formatSeries({ root: rootName(0), expiration: EXPIRATION, put: false, strike: strikeOf(0) });
  const fill = { type: "execution", badge: BADGES[4], series, side: "sell", available: 2000, price: 1.25 };
  const quote = { type: "quote", badge: BADGES[4], series, bidSize: 50, askSize: 50, reenter: true };
  const execution = { badge: BADGES[4], instrumentId: 1, side: "S", contracts: 3, price: 12_500, matchId: 1_000_000 };
  const cues = [
    lines(toLines(quote)),
    packets(NE.encode(execution, PacketType.unsequenced)),
    lines(toLines({ ...fill, quantity: 1001 })),
    ...(hasFix ? [dropCopyCue(feed)] : []),
    ...(shm ? [(): void => shm.sweep()] : []),
  ];
  let next = 0;
  return (): void => {
    cues[next]();
    next = (next + 1) % cues.length;
  };
}

/** Logs in over a connection that has no socket. The result makes a cue of some bytes. */
async function connect(
  connections: Connections,
  protocol: PortProtocol,
  login: Buffer,
): Promise<(bytes: Buffer) => Cue> {
  connections.accept(protocol, new Socket(), "127.0.0.1");
  const connection = [...connections.open][connections.open.size - 1];
  connection.receive(login, login.length);
  while (connection.login === undefined && !connection.isClosed) await nextTurn();
  if (connection.isClosed) throw new Error(`the made-up login to ${protocol.name} was refused`);
  return (bytes) => (): void => {
    if (connection.isReadable) connection.receive(bytes, bytes.length);
  };
}

function dropCopyCue(feed: Feed): Cue {
  const outlet = new Outlet(feed, FIX_FEED, [FIX_BADGE]);
  const [framer, fills, report] = [new FixFramer(), new DropCopyFills(outlet), executionReport(2, 3)];
  return (): void => {
    if (feed.router.backlog > 0) return;
    outlet.begin();
    outlet.source.pace.beginTurn(feed.clock, Cost.Turn);
    framer.feed(report);
    for (let message = framer.next(); message !== undefined; message = framer.next()) fills.take(message);
    feed.flush();
  };
}

export function toLines(...messages: object[]): Buffer {
  return Buffer.from(messages.map((message) => `${JSON.stringify(message)}\n`).join(""));
}
