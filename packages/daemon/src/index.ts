export type * from "@quoteguard/core/events";
export { InputError } from "@quoteguard/core/input/input-error";
export type * from "@quoteguard/core/notifications";
export type * from "@quoteguard/core/settings/settings";
export { type Config, loadConfig } from "./config/config.ts";
