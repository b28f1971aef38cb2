import type { Config } from "@quoteguard/config/config";

/** The settings with the least latency. */
export const FASTEST: Config = { threads: { layout: "inline", idle: "spin" } };
