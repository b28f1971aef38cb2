import type { Config } from "@quoteguard/config/config";
import { DEFAULT_JOURNAL } from "@quoteguard/config/schemas/journal";

/** The settings with the least latency. */
export const FASTEST: Config = {
  threads: { layout: "inline", idle: "spin" },
  journal: { ...DEFAULT_JOURNAL, mapped: true },
};
