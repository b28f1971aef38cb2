import { FixFramer } from "@quoteguard/protocols/fix/framer";
import { encodeMessage, formatTimestamp } from "@quoteguard/protocols/fix/message";
import { listen } from "./support.ts";

export const FILL = { 1: "MM01", 32: 5, 39: 1, 54: 1, 55: "SPY301220C00500000", 150: 2 };

const entriesOf = (fields) => (Array.isArray(fields) ? fields : Object.entries(fields));

/** A scripted drop copy. It keeps its reports, resends them when asked, and fills the gaps between them. */
export async function startFixServer({ beginString = "FIX.4.2", create } = {}) {
  let peer = null;
  const kept = new Map();
  const encode = (type, number, fields) =>
    encodeMessage(beginString, [
      [35, type],
      [34, number],
      [49, "EXCH"],
      [56, "FIRM"],
      [52, formatTimestamp(Date.now())],
      ...entriesOf(fields),
    ]);
  const server = {
    heard: [],
    next: 1,
    accepting: true,
    resending: true,
    /** Has the first say on each message, and returns true if that is all. */
    intercept: () => false,
    /** `fields` are an object, or pairs where a tag repeats. With `lost`, it is only numbered and kept. */
    send(type, fields = {}, { lost = false } = {}) {
      const number = server.next++;
      if (type === "8" || type === "AE") kept.set(number, { type, fields, sent: formatTimestamp(Date.now()) });
      if (!lost) peer?.write(encode(type, number, fields));
    },
    fill: (id, contracts, fields = {}, options = {}) =>
      server.send("8", { ...FILL, 17: id, 32: contracts, 60: formatTimestamp(Date.now()), ...fields }, options),
    startOver() {
      server.next = 1;
      kept.clear();
    },
    of: (type, tag) => server.heard.filter((message) => message.type === type).map((message) => message.get(tag)),
  };

  function resendFrom(begin) {
    for (let number = begin; number < server.next; number++) {
      const { type = "4", fields = { 123: "Y", 36: number + 1 }, sent } = kept.get(number) ?? {};
      peer.write(encode(type, number, [[43, "Y"], [122, sent], ...entriesOf(fields)]));
    }
  }

  function answer(socket, message) {
    server.heard.push(message.copy());
    if (server.intercept(message, socket, encode)) return;
    if (message.type === "A" && !message.flag(141)) {
      peer = socket;
      server.send("A");
    } else if (message.type === "1") server.send("0", { 112: message.get(112) });
    else if (message.type === "2" && server.resending) resendFrom(message.integer(7));
  }

  const { address, cut } = await listen((socket) => {
    if (!server.accepting) return socket.destroy();
    const framer = new FixFramer();
    socket.on("data", (chunk) => {
      framer.feed(chunk);
      for (let message = framer.next(); message; message = framer.next()) answer(socket, message);
    });
  }, create);
  const settings = { protocol: "fix", address, senderCompId: "FIRM", targetCompId: "EXCH", badges: ["MM01", "MM02"] };
  return Object.assign(server, { settings, cut });
}
