import type { Instant } from "@quoteguard/core/model/time/instant";
import type { Disk } from "@quoteguard/journal/disk";
import type { Replica } from "@quoteguard/journal/replica";
import type { Provenance } from "./provenance.ts";

/** What a query sees. Snapshots are taken from the same state, so a query must not change it. */
export interface MirrorView {
  /** Has every record that was journalled before the query was asked. */
  replica: Replica;
  /**
   * The daemon's clock as of a moment ago, with unsigned seconds. No record that is still to come is earlier, so windows
   * may be expired up to it, and never past it.
   */
  now: Instant;
  disk: Disk;
  provenance: Provenance;
}
