import { type Config, parseConfig } from "@quoteguard/config/config";
import { parseWith } from "@quoteguard/config/parse-with";
import { capacitySchema } from "@quoteguard/config/schemas/serve";
import type { ThreadOptions } from "@quoteguard/config/thread-options";
import { Intake } from "@quoteguard/core/intake/intake";
import type { InputEvent } from "@quoteguard/core/model/events";
import type { Notification } from "@quoteguard/core/model/notifications";
import type { Totals } from "@quoteguard/core/rules/merge/tally";
import type { Latency } from "@quoteguard/purge-notifier/latency";
import { z } from "zod";

export interface PipelineOptions extends ThreadOptions {
  /** Called in order, from the event loop. If it throws, the pipeline fails. */
  onNotification(notification: Notification): void;
  /** The pipeline has failed and protects nothing more: pull your quotes. Without this, the error is thrown uncaught. */
  onFailure?(error: Error): void;
}

/** The rules on their own threads. It keeps the process alive until it is closed. */
export interface Pipeline {
  /**
   * Takes the event, or throws `InputError` and changes nothing. Returns false when the rings are full: the event is
   * kept, but await `flush` before submitting many more.
   */
  submit(event: InputEvent): boolean;
  /** Resolves once every event so far is decided and its notifications are delivered. */
  flush(): Promise<void>;
  /** Exact after `flush` or `close`. */
  totals(): Totals;
  latency(): Latency;
  /** Flushes, then ends the threads. */
  close(): Promise<void>;
}

/** Resolves once every thread is running. Rejects with `InputError` for a bad configuration or option. */
export async function startPipeline(config: Config, options: PipelineOptions): Promise<Pipeline> {
  if (typeof options?.onNotification !== "function") throw new TypeError("options.onNotification must be a function");
  const intake = new Intake(parseConfig(config));
  const { capacity } = parseWith(z.object({ capacity: capacitySchema.optional() }), { capacity: options.capacity });
  const { ThreadedRules } = await import("@quoteguard/daemon/pipeline/threaded-rules");
  let started = false;
  let closing: Promise<void> | undefined;
  const rules = await ThreadedRules.start(
    intake.sequencer,
    { ...options, capacity },
    {
      onLines(lines: Buffer): void {
        for (const line of lines.toString("utf8", 0, lines.length - 1).split("\n"))
          options.onNotification(JSON.parse(line));
      },
      onFailure(error: Error): void {
        if (started) process.nextTick(options.onFailure ?? raise, error);
      },
    },
  );
  started = true;
  return {
    submit(event: InputEvent): boolean {
      if (closing !== undefined) throw new Error("the pipeline is closed");
      rules.stamp();
      intake.submit(event);
      return rules.flush();
    },
    flush: (): Promise<void> => closing ?? rules.settle(),
    totals: (): Totals => rules.totals(),
    latency: (): Latency => rules.latency(),
    close(): Promise<void> {
      closing ??= rules.close();
      return closing;
    },
  };
}

function raise(error: Error): never {
  throw error;
}
