import type { MessagePort } from "node:worker_threads";
import type { Directory } from "@quoteguard/core/records/directory";
import type { BlocksInForce } from "@quoteguard/purge-notifier/blocks-in-force";
import { LateFills } from "@quoteguard/purge-notifier/exchanges/late-fills";
import { PurgeForwarder } from "@quoteguard/purge-notifier/exchanges/purge-forwarder";
import type { Ring } from "@quoteguard/sharedarraybuffer-ring";

/** What the notifier's thread needs in order to follow purges to the exchanges. */
export interface ExchangesData {
  /** Those that some purge port lists. */
  badges: string[];
  graceMs: number | false;
  /** To the purge ports' thread, if there is one. */
  news?: Ring;
  /** To the main thread. */
  lateFills?: MessagePort;
}

/** The warm-up has no thread to tell. It gets the same observers all the same, so that its compiled code stays valid. */
export function followExchanges(
  { badges, graceMs, news, lateFills: alarms }: ExchangesData,
  state: { directory: Directory; blocks: BlocksInForce; isLive(): boolean },
): [PurgeForwarder, LateFills] {
  const forwarder = new PurgeForwarder({ ...state, badges, news });
  const lateFills = new LateFills({
    ...state,
    graceMs: graceMs === false ? Infinity : graceMs,
    alarm: (fill) => alarms?.postMessage(fill),
    purgeAgain: (badge, optionsClass, start) => forwarder.again(badge, optionsClass, start),
  });
  return [forwarder, lateFills];
}
