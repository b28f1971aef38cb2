import { gunzipSync, gzipSync } from "node:zlib";
import { nameSchema } from "@quoteguard/config/schemas/parts";
import { MAX_PERIOD_MS, MAX_TRIGGERS } from "@quoteguard/core/model/limits";
import type { Entry, Source } from "@quoteguard/core/rules/multi-trigger/cluster/entry";
import type { FoldState } from "@quoteguard/core/rules/multi-trigger/cluster/fold";
import { z } from "zod";

/** What daemons send each other, as JSON. Releases run side by side: add fields, and raise this for any other change. */
const VERSION = 1;

export interface Batch extends Source {
  entries: Entry[];
}

/** The fold after the stream's message `seq`. `history` is drawn at random for the first checkpoint, and then kept. */
export interface Checkpoint {
  history: string;
  seq: number;
  state: FoldState;
}

const whole = (max: number = Number.MAX_SAFE_INTEGER): z.ZodNumber => z.int().min(0).max(max);
const setting = z.object({ periodMs: whole(MAX_PERIOD_MS).min(1), triggers: whole(MAX_TRIGGERS) });
const head = z.object({
  seconds: whole(2 ** 32 - 1),
  nanos: whole(999_999_999),
  event: whole(),
  part: whole(2 ** 31 - 1),
  group: nameSchema,
  solo: z.boolean(),
  user: nameSchema.optional(),
});
const entry = z.discriminatedUnion("type", [
  head.extend({
    type: z.literal("trigger"),
    badge: nameSchema,
    class: nameSchema,
    setting,
    delayMicros: whole(2 ** 31 - 1).optional(),
  }),
  head.extend({
    type: z.literal("lock"),
    reason: z.enum(["multi-trigger", "kill-switch"]),
    triggers: whole(2 ** 31 - 1),
  }),
  head.extend({ type: z.literal("kill") }),
  head.extend({ type: z.literal("staff-reenter"), seen: whole() }),
  head.extend({ type: z.literal("multi-trigger"), setting }),
  head.extend({ type: z.literal("reload") }),
]);
const version = z.literal(VERSION);
const batch: z.ZodType<Batch> = z.object({ version, node: nameSchema, journal: nameSchema, entries: z.array(entry) });

const checkpoint: z.ZodType<Checkpoint> = z.object({
  version,
  history: nameSchema,
  seq: whole(),
  state: z.object({ position: whole(), sources: z.array(z.custom<never>()), groups: z.array(z.custom<never>()) }),
});

const presence = z.object({
  node: nameSchema,
  /** Drawn at random at each start. */
  run: z.string(),
  position: whole(),
  unsent: whole(),
  timeMs: z.number(),
  /** A digest of the settings of all its groups, and one for each of the first of them. */
  settings: z.string(),
  groups: z.array(z.tuple([z.string(), z.string()])),
  isLeaving: z.boolean(),
  /** Where it has lately counted toward a group's thresholds. Each message has only what is new. */
  counted: z.array(z.tuple([z.string(), z.string()])).default([]),
});
export type GroupClass = [group: string, optionsClass: string];
/** What a daemon says of itself, outside the stream. */
export type Presence = z.infer<typeof presence>;

export function encode(message: Batch | Checkpoint | Presence): string {
  return JSON.stringify({ version: VERSION, ...message });
}

/** As many of the first entries as fit in `maxBytes`, and at least one. */
export function encodeBatch(source: Source, entries: Entry[], maxBytes: number): { text: string; count: number } {
  for (let count = entries.length; ; count >>= 1) {
    const text = encode({ ...source, entries: entries.slice(0, count) });
    if (count <= 1 || Buffer.byteLength(text) <= maxBytes) return { text, count };
  }
}

/** In as many messages as `maxBytes` calls for. The groups' own digests only name a difference, so they go first. */
export function encodePresence(presence: Presence, maxBytes: number): string[] {
  const text = encode(presence);
  if (Buffer.byteLength(text) <= maxBytes) return [text];
  if (presence.groups.length > 0) return encodePresence({ ...presence, groups: [] }, maxBytes);
  const { counted } = presence;
  if (counted.length <= 1) return [];
  const halves = [counted.slice(0, counted.length >> 1), counted.slice(counted.length >> 1)];
  return halves.flatMap((half) => encodePresence({ ...presence, counted: half }, maxBytes));
}

export function encodeCheckpoint(message: Checkpoint): Uint8Array {
  return gzipSync(encode(message));
}

/** Each returns `undefined` for what it cannot read. */
export function decodeBatch(data: Uint8Array): Batch | undefined {
  return decode(batch, () => data);
}

export function decodeCheckpoint(data: Uint8Array): Checkpoint | undefined {
  return decode(checkpoint, () => gunzipSync(data));
}

export function decodePresence(data: Uint8Array): Presence | undefined {
  return decode(presence, () => data);
}

const decoder = new TextDecoder();

function decode<Message>(schema: z.ZodType<Message>, bytes: () => Uint8Array): Message | undefined {
  try {
    return schema.parse(JSON.parse(decoder.decode(bytes())));
  } catch {
    return undefined;
  }
}
