import type { ThreadOptions } from "@quoteguard/config/thread-options";
import type { InputOptions } from "../history/input.ts";
import type { OutputFormat } from "../output/printer.ts";
export interface ReplayOptions extends ThreadOptions, InputOptions {
  format?: OutputFormat;
}
