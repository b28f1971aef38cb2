export { connectClient } from "@quoteguard/client/client";
export type * from "@quoteguard/client/client-types";
export { type Config, loadConfig } from "@quoteguard/config/config";
export type {
  ContractLimit,
  DecrementEvent,
  ExecutionEvent,
  GreeksEvent,
  GroupThresholds,
  InputEvent,
  KillEvent,
  MultiTrigger,
  MultiTriggerEvent,
  Netting,
  PurgeEvent,
  QuoteEvent,
  QuoteProtectionEvent,
  ReenterEvent,
  RollingThresholds,
  StaffReenterEvent,
  Thresholds,
  ThresholdsEvent,
} from "@quoteguard/core/model/events";
export { InputError } from "@quoteguard/core/model/input-error";
export type * from "@quoteguard/core/model/notifications";
export type * from "@quoteguard/core/model/orders";
export type * from "@quoteguard/core/model/settings";
export type { EventTime, NotificationHeader, Price, Side } from "@quoteguard/core/model/terms";
export type { Totals } from "@quoteguard/core/rules/merge/tally";
export type { Latency } from "@quoteguard/purge-notifier/latency";
export type { VenueEvent } from "@quoteguard/venue/events";
export type { Quotation, VenueNotification } from "@quoteguard/venue/notifications";
export type { VenueOptions } from "@quoteguard/venue/protections";
export type { VenueSummary } from "@quoteguard/venue/tally";
export { Engine } from "./library/engine.ts";
export { type Pipeline, type PipelineOptions, startPipeline } from "./library/pipeline.ts";
export { Venue } from "./library/venue.ts";
