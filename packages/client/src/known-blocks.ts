import { foldName } from "@quoteguard/core/records/directory";
import type { BlockInForce, LockInForce } from "@quoteguard/protocols/lines/blocks";

type Needs = BlockInForce["needs"];

/** The client's copy of the daemon's blocks and locks. */
export class KnownBlocks {
  /** By badge, then by class or `*`. */
  private readonly byBadge = new Map<string, Map<string, Needs>>();

  needs(badge: string, optionsClass: string): Needs {
    const classes = this.byBadge.get(foldName(badge));
    return classes?.get(foldName(optionsClass)) ?? classes?.get("*") ?? "nothing";
  }

  /** Starts again from what a login was told. */
  replace(locks: LockInForce[], blocks: BlockInForce[]): void {
    this.byBadge.clear();
    for (const { badge } of locks) this.set({ badge, class: "*", needs: "staff-reentry" });
    for (const block of blocks) this.set(block);
  }

  set({ badge, class: optionsClass, needs }: BlockInForce): void {
    const classes = (optionsClass === "*" ? undefined : this.byBadge.get(foldName(badge))) ?? new Map<string, Needs>();
    this.byBadge.set(foldName(badge), classes.set(foldName(optionsClass), needs));
  }
}
