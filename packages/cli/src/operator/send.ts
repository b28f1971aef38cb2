import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { typeOf } from "@quoteguard/core/intake/event-reader";
import type { RawEvent } from "@quoteguard/core/model/events";
import { InputError, show } from "@quoteguard/core/model/input-error";
import { count } from "@quoteguard/core/model/words";
import { decodeText } from "@quoteguard/feed-adapter/files/encoding";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { parseObject } from "@quoteguard/feed-adapter/files/json-lines";
import { type Role, reachOf } from "@quoteguard/feed-adapter/ports/roles";
import type { ActionOutcome } from "@quoteguard/protocols/admin/actions";
import { reportShortfall } from "./act.ts";
import { AdminClient } from "./admin-client.ts";
import { notificationPrinter, type PrintFlags } from "./notification-printer.ts";
import { findTarget } from "./target.ts";

const MAX_INPUT_BYTES = 16 * 2 ** 20;
const SENDING_ROLES: readonly Role[] = ["feed", "staff", "market-maker"];
const FIELD = /^(\w+)=(.*)$/s;

interface Placed {
  /** Such as `events.jsonl:12`. */
  place: string;
  event: RawEvent;
  type: string;
}

/** All the input is read before any is sent. The first event that is refused ends it, and those before it stand. */
export async function send(words: string[], flags: PrintFlags): Promise<void> {
  const events = await eventsIn(words);
  if (events.length === 0) throw new InputError("there is no event to send: see `quoteguard send --help`");
  const clients = new Map<string, AdminClient>();
  for (const type of new Set(events.map((placed) => placed.type))) {
    const roles = SENDING_ROLES.filter((role) => reachOf(role, type) !== undefined);
    clients.set(type, new AdminClient(await findTarget(flags, roles)));
  }
  const print = await notificationPrinter([...clients.values()][0], flags);
  const warnings = new Set<string>();
  let caused = 0;
  for (const { place, event, type } of events) {
    const outcome = await (clients.get(type) as AdminClient)
      .post<ActionOutcome>("event", event)
      .catch((error: unknown) => {
        throw errorAt(place, error);
      });
    outcome.notifications.forEach(print);
    caused += outcome.notifications.length;
    for (const warning of outcome.warnings ?? []) warnings.add(warning);
  }
  console.error(`quoteguard: sent ${count(events.length, "event")}, which caused ${count(caused, "notification")}`);
  reportShortfall({ warnings: [...warnings] });
}

async function eventsIn(words: string[]): Promise<Placed[]> {
  if (words.length > 0 && words.every((word) => FIELD.test(word))) {
    return [placed("the event", () => Object.fromEntries(words.map((word) => FIELD.exec(word)?.slice(1) ?? [])))];
  }
  if (words.length > 0 && words.every((word) => word.trimStart().startsWith("{"))) {
    return words.map((word, index) => placed(`event ${index + 1}`, () => parseObject(word)));
  }
  if (words.length > 1) {
    throw new InputError(
      `${show(words.find((word) => !FIELD.test(word)))}: expected FIELD=VALUE words, JSON objects or one file`,
    );
  }
  const [path = "-"] = words;
  if (path === "-" && process.stdin.isTTY && words.length === 0) return [];
  const name = path === "-" ? "standard input" : path;
  const text = await readText(path).catch((error: unknown) => {
    throw errorAt(name, error);
  });
  return text
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      line.trim() === "" ? [] : [placed(`${name}:${index + 1}`, () => parseObject(line.trim()))],
    );
}

async function readText(path: string): Promise<string> {
  const bytes = await buffer(path === "-" ? process.stdin : createReadStream(path, { end: MAX_INPUT_BYTES }));
  if (bytes.length > MAX_INPUT_BYTES)
    throw new InputError("larger than 16 MiB: send so many through the JSON Lines port");
  return decodeText(bytes);
}

function placed(place: string, read: () => RawEvent): Placed {
  try {
    const event = read();
    return { place, event, type: typeOf(event) };
  } catch (error) {
    throw errorAt(place, error);
  }
}
