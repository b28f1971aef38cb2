import { appendFileSync, mkdirSync, renameSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { DELIVERY_STATES, type Delivery, type DeliveryState } from "@quoteguard/core/model/delivery";
import type { Explanation } from "@quoteguard/core/model/explanation";
import { InputError } from "@quoteguard/core/model/input-error";
import { z } from "zod";

const MAX_FILE_BYTES = 16 * 2 ** 20;
const MAX_LINES_A_WRITE = 256;
const RETRY_MS = 1000;
/** Of more changes than this that cannot be written, only what is still owed is kept. */
const MAX_UNWRITTEN = 1000;
/** Oldest first. */
const FILES = ["deliveries.1.jsonl", "deliveries.jsonl"];

const deliverySchema: z.ZodType<Delivery> = z.object({
  seq: z.number(),
  time: z.iso.datetime(),
  port: z.string(),
  badge: z.string(),
  class: z.string(),
  blocks: z.boolean(),
  again: z.literal(true).optional(),
  state: z.enum(Object.keys(DELIVERY_STATES) as DeliveryState[]),
  sent: z.iso.datetime().optional(),
  acknowledged: z.iso.datetime().optional(),
  attempts: z.number(),
  refusal: z.string().optional(),
});

export function purgePortsFolder(dataDir: string): string {
  return join(dataDir, "purge-ports");
}

/** The time is part of it, because a new journal uses the same numbers again. */
export function identityOf({ seq, time, port, badge, class: name, again }: Delivery): string {
  return [seq, time, port, badge, name, again].join("\n");
}

/**
 * The latest state of each delivery, or of those with this `seq`. A line that a crash has torn is passed over.
 * @throws InputError if a file is there and cannot be read
 */
export async function readDeliveries(dataDir: string, seq?: number): Promise<Delivery[]> {
  const start = seq === undefined ? '{"seq":' : `{"seq":${seq},`;
  const latest = new Map<string, Delivery>();
  for (const name of FILES) {
    const bytes = await readIfThere(join(purgePortsFolder(dataDir), name));
    for (let at = bytes.indexOf(start); at >= 0; at = bytes.indexOf(start, at + 1)) {
      const delivery = parse(bytes.toString("utf8", at, bytes.indexOf("\n", at)));
      if (delivery !== undefined) latest.set(identityOf(delivery), delivery);
    }
  }
  return [...latest.values()];
}

/** Adds those of `deliveries` that are of its purge, if any are. */
export function withDeliveries(explanation: Explanation, deliveries: readonly Delivery[]): Explanation {
  const own = deliveries.filter(({ seq, time }) => seq === explanation.seq && time === explanation.notification.time);
  return own.length === 0 ? explanation : { ...explanation, deliveries: own };
}

/**
 * A line for each change of a delivery. It is kept beside the journal, whose order must not depend on a venue's speed.
 * It is never synced, since a restart takes the purges that it lacks from the journal, back to the newest snapshot.
 */
export class DeliveryLog {
  private changed = new Set<Delivery>();
  private readonly pending = new Set<Delivery>();
  /** The lines with which the newer file begins do not count towards its size, or a large debt would fill each anew. */
  private readonly carried = { linesLeft: 0, bytes: 0 };
  /** Set while the file cannot be written. */
  private retryAtMs: number | undefined;

  /** @param failing is told why the file cannot be written, or `undefined` when it can */
  constructor(
    private readonly dataDir: string,
    private readonly failing: (cause: string | undefined) => void,
  ) {}

  /** The changes are written in the order of their latest calls, so a purge never ends before its heirs are on file. */
  record(delivery: Delivery): void {
    this.changed.delete(delivery);
    this.changed.add(delivery);
    if (delivery.state === "pending") this.pending.add(delivery);
    else this.pending.delete(delivery);
  }

  /** Writes some of the changes, and returns whether more can be written at once. */
  flush(): boolean {
    if (this.retryAtMs === undefined ? this.changed.size === 0 : performance.now() < this.retryAtMs) return false;
    const folder = purgePortsFolder(this.dataDir);
    const [older, newer] = FILES.map((name) => join(folder, name));
    try {
      const size = statSync(newer, { throwIfNoEntry: false })?.size;
      const isFull = size !== undefined && size - this.carried.bytes >= MAX_FILE_BYTES;
      if (size === undefined) mkdirSync(folder, { recursive: true });
      if (isFull) renameSync(newer, older);
      if (size === undefined || isFull) this.carryOver();
      this.write(newer);
      this.retryAtMs = undefined;
      this.failing(undefined);
      return this.changed.size > 0;
    } catch (error) {
      if (this.changed.size > MAX_UNWRITTEN) this.changed = new Set(this.pending);
      this.retryAtMs = performance.now() + RETRY_MS;
      this.failing(`${newer} cannot be written: ${(error as Error).message}`);
      return false;
    }
  }

  /** A new file begins with all that is still owed, so that a restart finds it however long ago it came. */
  private carryOver(): void {
    for (const delivery of this.pending) this.changed.add(delivery);
    this.carried.linesLeft = this.changed.size;
    this.carried.bytes = 0;
  }

  private write(path: string): void {
    const { changed, carried } = this;
    const some: Delivery[] = [];
    for (const delivery of changed) if (some.push(delivery) === MAX_LINES_A_WRITE) break;
    const text = some.map(({ seq, ...rest }) => `${JSON.stringify({ seq, ...rest })}\n`).join("");
    appendFileSync(path, text, { mode: 0o600 });
    for (const delivery of some) changed.delete(delivery);
    if (carried.linesLeft > 0) carried.bytes += Buffer.byteLength(text);
    carried.linesLeft -= some.length;
  }
}

async function readIfThere(path: string): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return Buffer.alloc(0);
    throw new InputError(`${path} cannot be read: ${(error as Error).message}`);
  }
}

function parse(line: string): Delivery | undefined {
  try {
    return deliverySchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
