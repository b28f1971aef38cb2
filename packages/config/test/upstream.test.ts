import { Endpoint } from "@quoteguard/feed-adapter/upstream/endpoint";
import { expect, test, vi } from "vitest";
import { parseWith } from "../src/parse-with.ts";
import { upstreamSchema } from "../src/schemas/upstream.ts";

const sqf = { protocol: "sqf", address: "127.0.0.1:1", user: "firm", password: "secret", badges: ["MM01"] };
const fix = { protocol: "fix", address: "[::1]:1", senderCompId: "FIRM", targetCompId: "EXCH", badges: ["MM02"] };
const check = (feeds) =>
  Object.entries(parseWith(upstreamSchema, feeds)).map(([name, feed]) => new Endpoint(`upstream.${name}`, feed, "."));

test("defaults are filled in, and what YAML reads as numbers is taken as written", () => {
  const feeds = parseWith(upstreamSchema, { a: { ...sqf, version: 3, badges: [1234] }, b: { ...fix, tls: false } });
  expect(feeds.a).toMatchObject({ version: "3.00", badges: ["1234"], timeoutMs: 5000 });
  expect(feeds.b).toEqual({ ...fix, version: "4.2", heartbeatSeconds: 1, resetDaily: true, timeoutMs: 5000 });
});

test("a password may come from the environment", () => {
  vi.stubEnv("QUOTEGUARD_TEST_PASSWORD", "hidden");
  expect(check({ a: { ...fix, passwordEnv: "QUOTEGUARD_TEST_PASSWORD" } })[0].password).toBe("hidden");
});

test.each([
  [{ a: sqf, b: { ...fix, badges: ["mm01"] } }, 'b.badges[0] "mm01": already fed by a'],
  [{ a: { ...sqf, protocol: "itch" } }, 'a.protocol "itch": expected sqf or fix'],
  [{ a: { ...sqf, address: "exchange" } }, "expected HOST:PORT"],
  [{ a: { ...sqf, address: "127.0.0.1:0" } }, "a port other than 0"],
  [{ a: { ...sqf, badges: ["MM001"] } }, "expected 1 to 4 ASCII characters"],
  [{ a: { ...sqf, timeoutMs: 1999 } }, "from 2,000"],
  [{ a: { ...sqf, password: undefined } }, "expected password or passwordEnv"],
  [{ a: { ...sqf, passwordEnv: "X" } }, "not both"],
  [{ a: { ...sqf, password: "elevenchars" } }, /^upstream.a: expected a password of at most 10 ASCII characters$/],
  [{ a: { ...fix, passwordEnv: "QUOTEGUARD_UNSET" } }, "QUOTEGUARD_UNSET is not set"],
  [{ a: { ...fix, senderCompID: "X" } }, "did you mean senderCompId?"],
  [{ a: { ...fix, version: 5 } }, "expected one of 4.2, 4.4"],
  [{ a: { ...fix, logonFields: { 34: 1 } } }, "a tag that the session does not write itself"],
  [{ a: { ...fix, fix: { venue: "amex" } } }, "nasdaq, cboe, nyse, memx, miax"],
  [{ a: { ...fix, fix: { badgeTag: 1, badgeParty: 12 } } }, "badgeTag or badgeParty, not both"],
  [{ a: { ...fix, tls: { certFile: "c.pem" } } }, "certFile and keyFile together"],
  [{ a: { ...fix, tls: { caFile: "missing.pem" } } }, "upstream.a.tls: ENOENT"],
  [{ "../a": fix }, "expected a name of letters"],
])("a mistake is named (%#)", (feeds, message) => expect(() => check(feeds)).toThrow(message));
