import { MAX_BADGES } from "../../model/limits.ts";
import { soloGroup } from "../../records/directory.ts";

const NOBODY: readonly number[] = [];

/** Made once, because `tune` starts the rules afresh for each of its runs. */
const EACH_ALONE = new Int32Array(MAX_BADGES).map((_, badge) => soloGroup(badge));

/** Who is in which configured group, as far as a shard needs to know. It has no names. */
export class Members {
  /** By badge. It is negative for a badge in no group. */
  readonly groupOf: Int32Array = EACH_ALONE.slice();
  private readonly byGroup = new Map<number, number[]>();

  of(group: number): readonly number[] {
    return this.byGroup.get(group) ?? NOBODY;
  }

  join(badge: number, group: number): void {
    const left = this.byGroup.get(this.groupOf[badge]);
    left?.splice(left.indexOf(badge), 1);
    if (group >= 0) this.byGroup.set(group, [...this.of(group), badge]);
    this.groupOf[badge] = group;
  }
}
