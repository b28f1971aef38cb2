import type { Connection, PortProtocol } from "./connection.ts";
import type { Session } from "./session.ts";

const LINE_FEED = 0x0a;

/** The protocol as the TLS thread passes it on: after one line that holds the address of the real peer. */
export function forwarded(protocol: PortProtocol): PortProtocol {
  return {
    id: protocol.id,
    name: protocol.name,
    open: (connection: Connection): Session => new ForwardedSession(connection, protocol.open(connection)),
    farewell: (cause: string): Uint8Array => protocol.farewell(cause),
  };
}

class ForwardedSession implements Session {
  /** The address so far; `undefined` once it is whole. */
  private host: string | undefined = "";

  constructor(
    private readonly connection: Connection,
    private readonly session: Session,
  ) {}

  read(buffer: Buffer, length: number): number {
    if (this.host === undefined) return this.session.read(buffer, length);
    const lineFeed = buffer.subarray(0, length).indexOf(LINE_FEED);
    this.host += buffer.toString("latin1", 0, lineFeed < 0 ? length : lineFeed);
    if (lineFeed < 0) return length;
    this.connection.host = this.host;
    this.host = undefined;
    return lineFeed + 1 + this.session.read(buffer.subarray(lineFeed + 1), length - lineFeed - 1);
  }

  end(): void {
    this.session.end?.();
  }

  closed(): void {
    this.session.closed?.();
  }
}
