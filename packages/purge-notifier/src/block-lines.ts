import { type Directory, Space } from "@quoteguard/core/records/directory";
import { Id } from "@quoteguard/core/records/layout";
import { reasonNames } from "@quoteguard/core/records/verdict";
import { type BlockInForce, type LockInForce, NEEDS } from "@quoteguard/protocols/lines/blocks";
import type { Entitlement } from "./audience.ts";
import { type BlockListener, type BlocksInForce, Needs } from "./blocks-in-force.ts";
import { type ByteWriter, utf8 } from "./byte-writer.ts";
import type { NameWriter } from "./order-encoder.ts";

/** A login holds up everybody's purges while its list is written, and a client's longest line is not endless. */
const MAX_LISTED_CLASSES = 5000;
const MAX_LINE_BYTES = 1024;

const BLOCK = utf8('{"type":"block","badge":');
const CLASS = utf8(',"class":');
const ALL = utf8('"*"');
const ENDINGS = NEEDS.map((needs) => utf8(`,"needs":"${needs}"}\n`));

/** Writes each change of a block as a `block` line, with no garbage. */
export class BlockLines implements BlockListener {
  constructor(
    private readonly names: NameWriter,
    private readonly out: ByteWriter,
  ) {}

  block(badge: number, optionsClass: number, needs: Needs): void {
    const { names, out } = this;
    out.reserve(MAX_LINE_BYTES);
    out.text(BLOCK);
    names.writeName(Space.Badge, badge, out);
    out.text(CLASS);
    if (optionsClass === Id.All) out.text(ALL);
    else names.writeName(Space.Class, optionsClass, out);
    out.text(ENDINGS[needs]);
  }
}

/** What `login-accepted` says. A badge whose classes no longer fit is given as blocked in all, which is the safe side. */
export function listInForce(
  inForce: BlocksInForce,
  entitlement: Entitlement,
  directory: Directory,
): { locks: LockInForce[]; blocks: BlockInForce[] } {
  const locks: LockInForce[] = [];
  const blocks: BlockInForce[] = [];
  for (const id of entitlement.badgeIds()) {
    const badge = directory.names(Space.Badge)[id];
    if (inForce.lockOf(id) !== 0) {
      const [reason] = reasonNames(inForce.lockOf(id)) as LockInForce["reason"][];
      locks.push({ badge, group: directory.groupName(directory.groupOf(id)), reason });
      continue;
    }
    const start = blocks.length;
    let fits = true;
    inForce.tell(id, Id.All, {
      block(_badge: number, optionsClass: number, needs: Needs): void {
        if (optionsClass === Id.All && needs === Needs.Nothing) return;
        fits &&= optionsClass === Id.All || blocks.length < MAX_LISTED_CLASSES;
        if (fits) blocks.push({ badge, class: directory.className(optionsClass), needs: NEEDS[needs] });
      },
    });
    if (!fits) blocks.splice(start, Infinity, { badge, class: "*", needs: "reentry", abridged: true });
  }
  return { locks, blocks };
}
