import type { MessagePort } from "node:worker_threads";
import type { Directory } from "@quoteguard/core/records/directory";
import type { BlocksInForce } from "@quoteguard/purge-notifier/blocks-in-force";
import { LateFills } from "@quoteguard/purge-notifier/exchanges/late-fills";
import { PurgeForwarder } from "@quoteguard/purge-notifier/exchanges/purge-forwarder";

/** What the notifier's thread needs in order to follow purges to the exchanges. */
export interface ExchangesData {
  /** Those that some purge port lists. */
  badges: string[];
  graceMs: number | false;
  /** To the purge ports' thread, and to the main thread. */
  channels: { news: MessagePort; lateFills: MessagePort };
}

/** The warm-up has no `data`. It gets the same observers all the same, so that its compiled code stays valid. */
export function followExchanges(
  data: ExchangesData | undefined,
  state: { directory: Directory; blocks: BlocksInForce; isLive(): boolean },
): [PurgeForwarder, LateFills] {
  const { badges = [], graceMs = false, channels } = data ?? {};
  const forwarder = new PurgeForwarder({ ...state, badges, post: (news) => channels?.news.postMessage(news) });
  const lateFills = new LateFills({
    ...state,
    graceMs: graceMs === false ? Infinity : graceMs,
    alarm: (fill) => channels?.lateFills.postMessage(fill),
    purgeAgain: (badge, optionsClass, start) => forwarder.again(badge, optionsClass, start),
  });
  return [forwarder, lateFills];
}
