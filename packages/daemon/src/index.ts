export type {
  ContractLimit,
  DecrementEvent,
  EventTime,
  ExecutionEvent,
  InputEvent,
  KillEvent,
  MultiTrigger,
  MultiTriggerEvent,
  Price,
  PurgeEvent,
  QuoteEvent,
  QuoteProtectionEvent,
  ReenterEvent,
  RollingThresholds,
  Side,
  StaffReenterEvent,
  Thresholds,
  ThresholdsEvent,
} from "@quoteguard/core/events";
export { InputError } from "@quoteguard/core/input/input-error";
export type { Totals } from "@quoteguard/core/merge/tally";
export type * from "@quoteguard/core/notifications";
export type * from "@quoteguard/core/orders/events";
export type * from "@quoteguard/core/settings/settings";
export type { Latency } from "@quoteguard/purge-notifier/latency";
export type { VenueEvent } from "@quoteguard/venue/events";
export type { Quotation, VenueNotification } from "@quoteguard/venue/notifications";
export type { VenueOptions } from "@quoteguard/venue/protections";
export type { VenueSummary } from "@quoteguard/venue/tally";
export { connectClient } from "./client/client.ts";
export type * from "./client/client-types.ts";
export { type Config, loadConfig } from "./config/config.ts";
export { Engine } from "./library/engine.ts";
export { type Pipeline, type PipelineOptions, startPipeline } from "./library/pipeline.ts";
export { Venue } from "./library/venue.ts";
