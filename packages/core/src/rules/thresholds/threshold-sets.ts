import type { Thresholds } from "../../model/events.ts";
import { Id } from "../../records/layout.ts";

export interface ScopedThresholds {
  /** `Id.All` for the set that any badge falls back on. */
  badge: number;
  /** `Id.All` for a badge's own set. */
  optionsClass: number;
  thresholds: Thresholds;
}

/** Which set of thresholds applies: the class's, else the badge's, else the general one. */
export class ThresholdSets {
  private readonly byBadge = new Map<number, Map<number, Thresholds>>();

  set(badge: number, optionsClass: number, thresholds: Thresholds | undefined): void {
    const sets = this.byBadge.get(badge) ?? new Map<number, Thresholds>();
    this.byBadge.set(badge, sets);
    if (thresholds === undefined) sets.delete(optionsClass);
    else sets.set(optionsClass, thresholds);
  }

  applying(badge: number, optionsClass: number): Thresholds | undefined {
    const sets = this.byBadge.get(badge);
    return sets?.get(optionsClass) ?? sets?.get(Id.All) ?? this.byBadge.get(Id.All)?.get(Id.All);
  }

  /** By class. */
  ofBadge(badge: number): ReadonlyMap<number, Thresholds> {
    return this.byBadge.get(badge) ?? new Map();
  }

  /** In order of badge, then class. */
  all(): ScopedThresholds[] {
    return [...this.byBadge]
      .flatMap(([badge, sets]) => [...sets].map(([optionsClass, thresholds]) => ({ badge, optionsClass, thresholds })))
      .sort((a, b) => a.badge - b.badge || a.optionsClass - b.optionsClass);
  }
}
