export type * from "@quoteguard/core/events";
export { InputError } from "@quoteguard/core/input/input-error";
export type { Totals } from "@quoteguard/core/merge/tally";
export type * from "@quoteguard/core/notifications";
export type * from "@quoteguard/core/settings/settings";
export type { Latency } from "@quoteguard/purge-notifier/latency";
export { type Config, loadConfig } from "./config/config.ts";
export { Engine } from "./library/engine.ts";
export { type Pipeline, type PipelineOptions, startPipeline } from "./library/pipeline.ts";
