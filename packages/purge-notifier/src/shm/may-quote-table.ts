import { Id } from "@quoteguard/core/records/layout";
import { Offset, ROW_BYTES } from "@quoteguard/protocols/shm/layout";
import { type BlockListener, type BlocksInForce, Needs } from "../blocks-in-force.ts";

const NO_ROW = -1;

function setBit(bits: Uint8Array, start: number, optionsClass: number, needs: Needs): void {
  const at = start + (optionsClass >> 3);
  const bit = 1 << (optionsClass & 7);
  bits[at] = needs === Needs.Nothing ? bits[at] | bit : bits[at] & ~bit;
}

/** A whole row is worked out here first, so that no class is seen as free on its way from one block to another. */
class Draft implements BlockListener {
  readonly bits: Uint8Array = new Uint8Array(ROW_BYTES);

  block(_badge: number, optionsClass: number, needs: Needs): void {
    if (optionsClass === Id.All) this.bits.fill(needs === Needs.Nothing ? 0xff : 0);
    else setBit(this.bits, 0, optionsClass, needs);
  }
}

const draft = new Draft();

/** Keeps one client's copy of the blocks in force. Nothing that is read from it decides anything. */
export class MayQuoteTable {
  private readonly bits: Uint8Array;
  /** By badge. */
  private readonly rows: number[] = [];

  constructor(
    memory: ArrayBuffer,
    private readonly blocks: BlocksInForce,
  ) {
    this.bits = new Uint8Array(memory, Offset.MayQuote);
  }

  addRow(badge: number, row: number): void {
    while (this.rows.length <= badge) this.rows.push(NO_ROW);
    this.rows[badge] = row;
    this.update(badge, Id.All);
  }

  update(badge: number, optionsClass: number): void {
    if (badge >= this.rows.length || this.rows[badge] === NO_ROW) return;
    const start = this.rows[badge] * ROW_BYTES;
    if (optionsClass !== Id.All) {
      setBit(this.bits, start, optionsClass, this.blocks.needs(badge, optionsClass));
      return;
    }
    this.blocks.tell(badge, Id.All, draft);
    this.bits.set(draft.bits, start);
  }
}
