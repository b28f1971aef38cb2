import { MAX_PERIOD_MS } from "../../model/limits.ts";

/** What the note of a `ClusterTrigger` says of where it came from. The time keeps two journals of one node apart. */
export interface TriggerOrigin {
  node: string;
  nodeEvent: number;
  ownTime: string;
}

/** A time in a note is cut to its second here, so one second is added. */
const REMEMBERED_SECONDS = MAX_PERIOD_MS / 1000 + 1;

/**
 * The stream's triggers that this daemon has counted, for as long as any period could hold them. A position in the stream
 * cannot tell that: a broker may lose its latest messages, and a crash may part an update from its position.
 */
export class TakenTriggers {
  /** Each with its own second, in the order taken. */
  private readonly seconds: Map<string, number>;

  constructor(stored: [string, number][] = []) {
    this.seconds = new Map(stored);
  }

  get stored(): [string, number][] {
    return [...this.seconds];
  }

  has(origin: TriggerOrigin): boolean {
    return this.seconds.has(keyOf(origin));
  }

  add(origin: TriggerOrigin, nowSeconds: number): void {
    for (const [key, seconds] of this.seconds) {
      if (nowSeconds - seconds <= REMEMBERED_SECONDS) break;
      this.seconds.delete(key);
    }
    this.seconds.set(keyOf(origin), Math.floor(Date.parse(origin.ownTime) / 1000));
  }
}

function keyOf({ node, nodeEvent, ownTime }: TriggerOrigin): string {
  return `${node} ${nodeEvent} ${ownTime}`;
}
