import {
  InboundFlag,
  InboundType,
  MessageWord,
  Offset,
  OutboundType,
  OutboundWord,
  ROW_BYTES,
  TextPiece,
} from "@quoteguard/protocols/shm/layout";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import { onTestFinished } from "vitest";
import { ShmClient } from "../../src/rehearsal/shm-client.ts";
import { BASE_CONFIG, CALL, passwordOf, startServe, until } from "../serve/harness.ts";

export const HAS_SHM = whyNoSystemCalls() === undefined;
export const SHM_LISTEN = { ...BASE_CONFIG.listen, shm: "./shm" };

export const startShm = (config = {}, options = {}) => startServe({ listen: SHM_LISTEN, ...config }, options);

/** A client in this process, with all of its memory open to the test. It lives for an hour without polling. */
export async function loginShm(daemon, user, fields = {}) {
  const login = { user, password: passwordOf(user), timeoutMs: 3_600_000, ...fields };
  const client = await ShmClient.open(daemon.ready.shm, login);
  onTestFinished(() => client.close());
  const inbox = [];
  let pieces = [];
  const collect = () => {
    for (let words = client.poll(); words !== undefined; words = client.poll()) {
      const [type, rest] = [words[MessageWord.Head] & 0xffff, words[MessageWord.Head] >>> 16];
      if (type === OutboundType.Text) {
        pieces.push(Buffer.from(words.slice().buffer, TextPiece.ByteOffset, rest));
        continue;
      }
      const [badge, optionsClass, reasons] = words.subarray(MessageWord.Badge);
      const text = Buffer.concat(pieces).toString();
      inbox.push({ type: OutboundType[type], badge, optionsClass, reasons, id: words[OutboundWord.Id], text });
      pieces = [];
    }
    return inbox;
  };
  const post = (words) => until(() => client.send(...words));
  return Object.assign(client, {
    collect,
    /** Sends the messages and a sync, and takes all that arrives before its answer. */
    async sync(...messages) {
      for (const words of [...messages, [InboundType.Sync]]) if (!client.send(...words)) await post(words);
      const synced = () => collect().findIndex(({ type }) => type === "Synced") + 1;
      return inbox.splice(0, await until(synced)).slice(0, -1);
    },
    /** The handles of a badge and a series, and the messages and the table's bit for that pair. */
    async pair(name, symbol = CALL) {
      const [[badge, row], series] = [await client.resolve({ badge: name }), await client.resolve({ series: symbol })];
      const optionsClass = () => new Uint16Array(client.words.buffer, Offset.ClassOfRoot)[series[0] >>> 16];
      const bits = new Uint8Array(client.words.buffer, Offset.MayQuote + row * ROW_BYTES);
      return {
        badge,
        optionsClass,
        fill: (quantity, id = 0) => [InboundType.Fill | InboundFlag.Buy, badge, ...series, quantity, 0, 0, 0, 0, id],
        quote: () => [InboundType.Quote, badge, ...series, 10, 10],
        reenter: () => [InboundType.Reenter, badge, optionsClass()],
        mayQuote: () => ((bits[optionsClass() >> 3] >> (optionsClass() & 7)) & 1) === 1,
      };
    },
  });
}

export async function totalsOf({ ready }) {
  const headers = { authorization: `Basic ${btoa(`ops:${passwordOf("ops")}`)}` };
  return (await (await fetch(`http://${ready.http}/api/status`, { headers })).json()).totals;
}
