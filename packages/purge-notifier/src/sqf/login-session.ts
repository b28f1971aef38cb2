import { Id } from "@quoteguard/core/records/layout";
import type { Entitlement } from "../audience.ts";
import type { Stream } from "./stream.ts";

interface StreamReader {
  /** The stream has grown. */
  deliver(): void;
}

/** A login's SoupBinTCP session. It goes on while no connection is open, so that the next one can replay it. */
export class LoginSession {
  /** Those of its latest AB. Only the sequenced ones count here. */
  topics = 0;
  connections: StreamReader[] = [];

  constructor(
    readonly user: string,
    readonly name: string,
    readonly entitlement: Entitlement,
    readonly stream: Stream,
  ) {}

  /** A clearing firm receives nothing that SQF can carry. */
  get seesMarket(): boolean {
    return this.entitlement.scope.clearingFirm === Id.None;
  }

  /** Call it after appending to the stream. */
  deliver(): void {
    for (let index = 0; index < this.connections.length; index++) this.connections[index].deliver();
  }
}
