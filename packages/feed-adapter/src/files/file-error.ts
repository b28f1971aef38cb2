import { getSystemErrorMap } from "node:util";
import { InputError } from "@quoteguard/core/model/input-error";

/** Puts the place, such as `fills.csv:12`, before the message of bad input or of a file that cannot be read. */
export function errorAt(place: string, error: unknown): unknown {
  if (error instanceof InputError) return new InputError(`${place}: ${error.message}`, error.field);
  const { errno, syscall, code } = (error ?? {}) as NodeJS.ErrnoException;
  if (errno === undefined || syscall === undefined) return error;
  const cause = code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? code);
  return new InputError(`${place}: cannot be read: ${cause}`);
}
