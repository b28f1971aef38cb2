import { printable } from "@quoteguard/protocols/protocol-error";
import { SoupClientSession } from "@quoteguard/protocols/soupbintcp/client-session";
import { fitsField } from "@quoteguard/protocols/soupbintcp/login";
import { Status } from "@quoteguard/protocols/sqf/codes";
import { identify, layoutOf } from "@quoteguard/protocols/sqf/identify";
import { Pr, Pu, UNDERLYING_LENGTH } from "@quoteguard/protocols/sqf/messages";
import { ownMessageId, ownNumberIn } from "@quoteguard/protocols/sqf/own-purges";
import type { Wire } from "../upstream/reconnector.ts";
import { SOUP_CAUSES } from "../upstream/sqf-subscriber.ts";
import type { PurgeRequest, Purger, PurgerListener } from "./purger.ts";
import type { SqfPortSettings } from "./settings.ts";

/** Sequence number 0 asks for no replay, behind which an answer would have to wait. */
const FROM_NOW = { session: "", sequence: 0 };

/** Sends Pu and reads Pr. */
export class SqfPurger implements Purger {
  private session: SoupClientSession | undefined;

  constructor(
    private readonly settings: SqfPortSettings,
    private readonly password: string,
    private readonly listener: PurgerListener,
  ) {}

  open(wire: Wire): SoupClientSession {
    const { user, version, timeoutMs } = this.settings;
    const { password, listener } = this;
    this.session = new SoupClientSession(
      { user, password, version, timeoutMs, from: FROM_NOW },
      {
        accepted: () => listener.loggedIn(),
        message: (buffer, at, length) => this.take(buffer, at, length),
        debug: (text) => listener.warn(`the server says: ${text.slice(0, 200)}`),
        ended: ({ cause, message }) => wire.ended({ cause: SOUP_CAUSES[cause], message }),
      },
      wire.write,
      () => performance.now(),
    );
    return this.session;
  }

  /** A class that cannot be named is purged as `*`, which errs on the safe side. */
  send({ id, badge, class: name }: PurgeRequest): void {
    const underlying = fitsField(name, UNDERLYING_LENGTH) ? name : "*";
    const sentTimestamp = BigInt(Date.now()) * 1_000_000n;
    const packet = Pu.encode({ badge, messageId: ownMessageId(id), sentTimestamp, underlying, instrumentType: "O" });
    this.session?.send(packet);
  }

  private take(buffer: Buffer, at: number, length: number): void {
    if (layoutOf(buffer, at, length) !== Pr) return;
    identify(buffer, at, length);
    const id = ownNumberIn(Pr.messageId.decode(buffer, at));
    const status = Pr.status.read(buffer, at);
    if (id === undefined || status === Status.requestPending) return;
    this.listener.answered(id, status === Status.accepted ? undefined : describe(status));
  }
}

/** Such as `status A (bad badge)`. */
function describe(status: number): string {
  const [name = "unknown"] = Object.entries(Status).find(([, code]) => code === status) ?? [];
  return `status ${printable(String.fromCharCode(status))} (${name.replace(/[A-Z]/g, " $&").toLowerCase()})`;
}
