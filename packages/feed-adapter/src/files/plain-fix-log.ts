import type { ByteNames } from "@quoteguard/core/intake/byte-names";
import { Fill } from "@quoteguard/core/intake/sequencer/fill-and-quote";
import type { Directory } from "@quoteguard/core/records/directory";
import { Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { Accounts, UNTOLD } from "@quoteguard/protocols/accounts";
import type { DropCopyReader } from "@quoteguard/protocols/fix/drop-copy";
import { readPlainFill } from "@quoteguard/protocols/fix/plain-fill";
import { PlainLogLines } from "@quoteguard/protocols/fix/plain-log-lines";
import { Tag } from "@quoteguard/protocols/fix/tags";
import type { Lines } from "./lines.ts";
import type { PlainRows } from "./plain-rows.ts";

/** Decodes the fills in the log of a drop copy as the live feed does. */
export class PlainFixLog implements PlainRows {
  readonly fill: Fill = new Fill();
  lineEnd = 0;
  private readonly lines = new PlainLogLines();
  private readonly accounts: Accounts;

  constructor(
    private readonly reader: DropCopyReader,
    private readonly names: ByteNames,
    directory: Directory,
  ) {
    this.accounts = new Accounts((account) => {
      const name = reader.badges.badgeFor(account);
      const badge = name === undefined ? Id.None : directory.find(Space.Badge, name);
      return badge === Id.None ? UNTOLD : badge;
    });
  }

  decode({ bytes, at: start, end }: Lines): Fill | undefined {
    this.lineEnd = end;
    const { reader, fill } = this;
    const message = this.lines.read(bytes, start, end);
    if (message === undefined || reader.whySkipped(message) !== undefined) return undefined;
    const account = reader.badges.onlyField(message);
    fill.badge = account === undefined ? UNTOLD : this.accounts.ownerAt(message.bytes, account.start, account.end);
    if (fill.badge === UNTOLD || !readPlainFill(message, reader, this.names, fill)) return undefined;
    // Only a live fill does without a LeavesQty that cannot be read.
    return fill.available === Id.None && message.has(Tag.LeavesQty) ? undefined : fill;
  }
}
