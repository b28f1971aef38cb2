/** What it can take before a badge may quote in a class. */
export const NEEDS = ["nothing", "reentry", "decrement", "staff-reentry"] as const;

/** With class `*` it holds for every class of the badge, but for those that later entries name. */
export interface BlockInForce {
  badge: string;
  class: string;
  needs: (typeof NEEDS)[number];
  /** The badge has blocks in more classes than could be listed, and may be free in others. */
  abridged?: true;
}

export interface LockInForce {
  badge: string;
  group: string;
  reason: "multi-trigger" | "kill-switch";
}
