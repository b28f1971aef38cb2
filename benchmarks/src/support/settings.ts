import type { Config } from "@quoteguard/config/config";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { leaveOut } from "./figures.ts";

/** A daemon is suspended while the other sides are timed. It must not take that for a spell in which it missed fills. */
export const SUSPENDABLE: Config = { watchdogMs: 600_000 };

/** The settings with the least latency. */
const FASTEST: Config = {
  ...SUSPENDABLE,
  threads: { layout: "inline", idle: "spin" },
  journal: { ...DEFAULT_JOURNAL, mapped: true },
};

/** Where they cannot be had, it ends the suite with no keys. */
export function fastestOrEnd(): Config {
  const why = whyNoSystemCalls();
  return why === undefined ? FASTEST : leaveOut(why);
}
