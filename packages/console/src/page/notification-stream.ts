import type { Sequenced } from "@quoteguard/protocols/admin/actions";
import { type Api, Refusal } from "./api.ts";

/** Quotes and orders that are accepted or rejected come by the thousand, and would bury the rest. */
const TYPES = "purge,reentry,clearing,order-block,order-unblock";
const RECENT = 100;
const RETRY_MS = 1000;
/** Heartbeats come every second. */
const SILENCE_MS = 5000;

export interface StreamListener {
  onNotification(notification: Sequenced): void;
  /** The daemon no longer has what came while the stream was down. It goes on with the most recent. */
  onGap(): void;
}

/** Follows the server-sent events, and resumes where it stopped. `EventSource` will not do: it cannot send a token. */
export class NotificationStream {
  /** When the daemon was last heard from, by `performance.now()`. */
  heardAt: number = performance.now();
  private readonly api: Api;
  private readonly listener: StreamListener;
  private lastSeq: number | undefined;

  constructor(api: Api, listener: StreamListener) {
    this.api = api;
    this.listener = listener;
  }

  async follow(stopped: AbortSignal): Promise<void> {
    this.heardAt = performance.now();
    while (!stopped.aborted) {
      const silent = new AbortController();
      const timer = setInterval(() => performance.now() - this.heardAt > SILENCE_MS && silent.abort(), SILENCE_MS);
      try {
        await this.read(AbortSignal.any([stopped, silent.signal]));
      } catch (error) {
        if (error instanceof Refusal && error.status === 410) {
          this.lastSeq = undefined;
          this.listener.onGap();
        }
      }
      clearInterval(timer);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  private async read(signal: AbortSignal): Promise<void> {
    const start = this.lastSeq === undefined ? `recent=${RECENT}` : `from=${this.lastSeq + 1}`;
    const { body } = await this.api.request(`notifications?types=${TYPES}&${start}`, { signal });
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader?.read(); chunk?.done === false; chunk = await reader?.read()) {
      this.heardAt = performance.now();
      const events = (rest + chunk.value).split("\n\n");
      rest = events.pop() ?? "";
      for (const event of events) this.receive(event.split("\n"));
    }
  }

  private receive(lines: string[]): void {
    const field = (name: string): string | undefined =>
      lines.find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2);
    const [id, data] = [field("id"), field("data")];
    if (id !== undefined) this.lastSeq = Number(id);
    if (data !== undefined && field("event") === undefined) this.listener.onNotification(JSON.parse(data));
  }
}
