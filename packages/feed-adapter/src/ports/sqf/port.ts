import { Protocol } from "@quoteguard/core/records/relay";
import { END_OF_SESSION, encodeDebug } from "@quoteguard/protocols/soupbintcp/packets";
import type { Connection, PortProtocol } from "../connection.ts";
import type { Feed } from "../feed.ts";
import type { Login } from "../roles.ts";
import { type Session, STOPPING } from "../session.ts";
import { Directory } from "./directory.ts";
import { ExecutionRelay } from "./execution-relay.ts";
import { SqfSession } from "./session.ts";

/** SQF 9.0 over SoupBinTCP, as the host: what all its sessions share on the feed thread. */
export class SqfPort implements PortProtocol {
  readonly id: Protocol = Protocol.Sqf;
  readonly name: string = "sqf";
  readonly directory: Directory;
  readonly executions: ExecutionRelay;
  private readonly sessionNames = new WeakMap<Login, string>();
  private lastSessionMs = 0;

  constructor(feed: Feed) {
    this.directory = new Directory(feed.sequencer);
    this.executions = new ExecutionRelay(feed.sequencer);
  }

  open(connection: Connection): Session {
    return new SqfSession(connection, this);
  }

  /** Sequenced messages do not outlast the process, so when it stops the session is over for good. */
  farewell(cause: string): Uint8Array {
    const debug = encodeDebug(`closing the connection: ${cause}`);
    return cause === STOPPING ? Buffer.concat([debug, END_OF_SESSION]) : debug;
  }

  /** A login has one stream of sequenced messages. A restart, or a reload that changes the login, begins another. */
  sessionOf(login: Login): string {
    let name = this.sessionNames.get(login);
    if (name === undefined) {
      this.lastSessionMs = Math.max(Date.now(), this.lastSessionMs + 1);
      name = this.lastSessionMs.toString(36).toUpperCase();
      this.sessionNames.set(login, name);
    }
    return name;
  }
}
