import { Id } from "@quoteguard/core/records/layout";
import { Offset, ROW_BYTES } from "@quoteguard/protocols/shm/layout";
import type { Mapping } from "@quoteguard/system/memory";
import { type BlockListener, type BlocksInForce, Needs } from "../blocks-in-force.ts";

function setBit(bits: Uint8Array, optionsClass: number, needs: Needs): void {
  const at = optionsClass >> 3;
  const bit = 1 << (optionsClass & 7);
  bits[at] = needs === Needs.Nothing ? bits[at] | bit : bits[at] & ~bit;
}

/** A whole row is worked out here first, so that no class is seen as free on its way from one block to another. */
class Draft implements BlockListener {
  readonly bits: Uint8Array = new Uint8Array(ROW_BYTES);

  block(_badge: number, optionsClass: number, needs: Needs): void {
    if (optionsClass === Id.All) this.bits.fill(needs === Needs.Nothing ? 0xff : 0);
    else setBit(this.bits, optionsClass, needs);
  }
}

const draft = new Draft();

/** Keeps one client's copy of the blocks in force. Nothing that is read from it decides anything. */
export class MayQuoteTable {
  /** By badge. */
  private readonly rows = new Map<number, Uint8Array>();

  constructor(
    private readonly memory: Mapping,
    private readonly blocks: BlocksInForce,
  ) {}

  addRow(badge: number, row: number): void {
    this.rows.set(badge, new Uint8Array(this.memory.view(Offset.MayQuote + row * ROW_BYTES, ROW_BYTES)));
    this.update(badge, Id.All);
  }

  update(badge: number, optionsClass: number): void {
    const bits = this.rows.get(badge);
    if (bits === undefined) return;
    if (optionsClass !== Id.All) {
      setBit(bits, optionsClass, this.blocks.needs(badge, optionsClass));
      return;
    }
    this.blocks.tell(badge, Id.All, draft);
    bits.set(draft.bits);
  }
}
