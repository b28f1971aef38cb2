export type * from "@quoteguard/core/events";
export { InputError } from "@quoteguard/core/input/input-error";
export type * from "@quoteguard/core/notifications";
