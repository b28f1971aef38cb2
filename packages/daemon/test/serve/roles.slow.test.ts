import { InboundFlag, InboundType } from "@quoteguard/protocols/shm/layout";
import { AE, AF, AG, Pu, RG, RU } from "@quoteguard/protocols/sqf/messages";
import { expect, test } from "vitest";
import { HAS_SHM, loginShm, SHM_LISTEN } from "../shm/support.ts";
import { CALL, fill, passwordOf, quote, startServe } from "./harness.ts";
import { execution, quoteBlock, startHost } from "./sqf-client.ts";

/**
 * Every role tries every action on every port. An action has taken effect if it took an event number, which is seen
 * from a connection of its own. The users are those of the harness, where `mm01` has badge MM01 of group ACME.
 */

const USERS = ["engine", "mm01", "ops", "clr1"];
const period = { periodMs: 30_000 };
const inClass = (type, fields) => (badge) => ({ type, badge, class: "SPY", ...fields });

/** With who may send it for MM01 or ACME, and who for the outsider MM03. */
const FOR_AN_OWNER = [
  [(badge) => fill(1, { type: "execution", badge }), "engine", "engine"],
  [(badge) => quote({ badge }), "engine mm01", "engine"],
  [inClass("purge"), "engine mm01 ops", "engine ops"],
  [inClass("reenter"), "engine mm01 ops", "engine ops"],
  [inClass("decrement", { quantity: 1 }), "engine mm01 ops", "engine ops"],
  [inClass("thresholds", { ...period, volume: 100 }), "mm01 ops", "ops"],
  [inClass("thresholds", { ...period, volume: 100, vega: 50 }), "mm01 ops", "ops"],
  [inClass("thresholds", { contractLimit: 100 }), "mm01 ops", "ops"],
  [(_, group) => ({ type: "multi-trigger", group, ...period, triggers: 5 }), "mm01 ops", "ops"],
  [inClass("reset-limits"), "mm01 ops", "ops"],
  [(_, group) => ({ type: "reset-limits", group }), "ops", "ops"],
  [(_, group) => ({ type: "kill", group }), "mm01 ops", "ops"],
  [(_, group) => ({ type: "staff-reenter", group }), "ops", "ops"],
];

const participant = "ABCD";
const ACTIONS = [
  ...FOR_AN_OWNER.flatMap(([make, own, other]) => [
    [make("MM01", "ACME"), own],
    [make("MM03", "MM03"), other],
  ]),
  // A badge of the same group is still not its own.
  [inClass("purge")("MM02"), "engine ops"],
  [{ type: "market", series: CALL, bid: 1, ask: 2 }, "engine"],
  [{ type: "greeks", series: CALL, delta: 0.5, vega: 0.1 }, "engine"],
  [{ type: "phase", class: "SPY", phase: "open" }, "engine ops"],
  [{ type: "order", participant, id: "1", series: CALL, side: "buy", quantity: 1, price: 1 }, "engine"],
  [{ type: "order-cancel", participant, id: "1" }, "engine"],
  [{ type: "order-fill", participant, quantity: 1 }, "engine"],
  [{ type: "reenter", participant }, "engine ops"],
  [{ type: "staff-reenter", participant }, "ops"],
  [{ type: "order-protection", priceAllowance: "0.05" }, "ops"],
  [{ type: "participant-limits", participant, maxOrderQuantity: 10 }, "ops"],
];

/** The SQF message for an event, if there is one. */
function toSqf({ type, badge, class: underlying, periodMs: interval, volume: cumQty, vega, contractLimit, quantity }) {
  if (badge === undefined || type === "reset-limits") return undefined;
  const scope = { badge, underlying };
  if (type === "execution") return execution(quantity, { badge });
  if (type === "quote") return quoteBlock({}, badge);
  if (type === "purge") return Pu.encode({ ...scope, instrumentType: "O" });
  if (type === "reenter") return RU.encode({ ...scope, instrumentType: "O" });
  if (type === "decrement") return RG.encode({ ...scope, replenishment: quantity });
  if (contractLimit !== undefined) return AG.encode({ ...scope, setValue: contractLimit });
  if (vega === undefined) return AF.encode({ ...scope, interval, cumQty });
  return AE.encode({ ...scope, instrumentType: "S", interval, cumQty, vega });
}

/** Each port: the types that it can carry, and how a user sends one and waits for the outcome. */
const PORTS = {
  lines: {
    carries: () => true,
    async open(daemon, user) {
      const client = await daemon.login(user);
      return (event) => client.sync(event);
    },
  },
  sqf: {
    carries: (event) => toSqf(event) !== undefined,
    async open(daemon, user) {
      let client = await daemon.loginSqf(user);
      return async (event) => {
        const packet = toSqf(event);
        if (packet === undefined) return;
        // NE has no reply, so a forbidden one ends the connection.
        await client.sync(packet).catch(async (error) => {
          expect(error.message).toContain("NE forbidden");
          client = await daemon.loginSqf(user);
        });
      };
    },
  },
  shm: {
    carries: () => true,
    config: { listen: SHM_LISTEN },
    async open(daemon, user) {
      // Staff resolve the names, so that it is the message that is refused and not the name.
      const [client, names] = [await loginShm(daemon, user), await loginShm(daemon, "ops")];
      const [series, optionsClass] = [await names.resolve({ series: CALL }), await names.resolve({ class: "SPY" })];
      const messages = {
        execution: [InboundType.Fill | InboundFlag.Buy, ...series, 1],
        quote: [InboundType.Quote, ...series, 10, 10],
        purge: [InboundType.Purge, ...optionsClass],
        reenter: [InboundType.Reenter, ...optionsClass],
        decrement: [InboundType.Decrement, ...optionsClass, 0, 1],
      };
      return async (event) => {
        const [head, ...words] = (event.badge && messages[event.type]) ?? [];
        if (head === undefined) await client.ask(event);
        else client.send(head, (await names.resolve({ badge: event.badge }))[0], ...words);
        await client.sync();
      };
    },
  },
  http: {
    carries: ({ type }) =>
      !["execution", "quote", "greeks", "market", "order", "order-cancel", "order-fill"].includes(type),
    open(daemon, user) {
      const headers = {
        authorization: `Basic ${btoa(`${user}:${passwordOf(user)}`)}`,
        "content-type": "application/json",
      };
      return async ({ type, ...body }) => {
        const url = `http://${daemon.ready.http}/api/${type}`;
        await (await fetch(url, { method: "POST", headers, body: JSON.stringify(body) })).text();
      };
    },
  },
};

test.each(Object.keys(PORTS).filter((name) => name !== "shm" || HAS_SHM))(
  "on %s, only the allowed actions take effect",
  async (name) => {
    const daemon = await startHost({ participants: { [participant]: {} }, ...PORTS[name].config });
    const observer = await daemon.login("ops");
    const eventNumber = async () => (await observer.sync({ type: "purge", badge: "MARK", class: "SPY" })).at(-1).event;
    const senders = await Promise.all(USERS.map((user) => PORTS[name].open(daemon, user)));

    let latest = await eventNumber();
    for (const [event, allowed] of ACTIONS) {
      const effective = [];
      for (const [index, user] of USERS.entries()) {
        const before = latest;
        await senders[index](event);
        latest = await eventNumber();
        if (latest > before + 1) effective.push(user);
      }
      expect(effective.join(" "), JSON.stringify(event)).toBe(PORTS[name].carries(event) ? allowed : "");
    }
  },
);

test("the actions above are all that the daemon knows", async () => {
  const [{ message }] = await (await (await startServe()).login("ops")).sync({ type: "?" });
  const known = message.split("expected ")[1].split(/, | or /);
  expect(new Set(ACTIONS.map(([{ type }]) => type))).toEqual(new Set(known));
});

test("notifications about orders go to the feed and to staff alone", async () => {
  const daemon = await startServe();
  const clients = await Promise.all(USERS.map((user) => daemon.login(user)));
  const order = { type: "order", participant: "MM01", id: "1", series: CALL, side: "buy", quantity: 1, price: 1 };
  const heard = [await clients[0].sync(order)];
  for (const client of clients.slice(1)) heard.push(await client.sync());
  expect(heard).toMatchObject([[{ type: "order-accept" }], [], [{ type: "order-accept" }], []]);
});
