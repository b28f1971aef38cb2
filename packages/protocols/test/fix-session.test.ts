import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { MAX_GAPS } from "../src/fix/inbound-sequence.ts";
import { FixInitiatorSession } from "../src/fix/initiator-session.ts";
import { encodeMessage } from "../src/fix/message.ts";

function wire(text) {
  const fields = Object.fromEntries(`49=EXCH 56=FIRM ${text}`.split(" ").map((field) => field.split("=")));
  return encodeMessage(
    fields[8] ?? "FIX.4.2",
    Object.entries(fields).filter(([tag]) => tag !== "8"),
  );
}

/** `step` gives the session messages, or a later time, and returns all that it then sent and told, in order. */
function start(from = { inbound: 1, outbound: 1 }) {
  let nowMs = 1000;
  let wasHeard = false;
  const said = [];
  const saved = { ...from };
  const session = new FixInitiatorSession(
    { beginString: "FIX.4.2", senderCompId: "FIRM", targetCompId: "EXCH", heartbeatSeconds: 1, timeoutMs: 5000, from },
    {
      message: (message) => said.push(`take ${message.get(34)}`),
      inboundMoved: (inbound) => Object.assign(saved, { inbound }),
      outboundMoved: (outbound) => Object.assign(saved, { outbound }),
      inStep: (inStep) => said.push(inStep ? "in step" : "behind"),
      skipped: (first, last) => said.push(`skipped ${first}-${last}`),
      gapFilled: (_first, _last, missed) => said.push(`gap fill of ${missed}`),
      renumbered: (isWhole) => said.push(isWhole ? "renumbered" : "renumbered with a loss"),
      rejected: (number) => said.push(`rejected ${number}`),
      warning: () => said.push("warning"),
      ended: ({ cause }) => said.push(`ended ${cause}`),
    },
    (bytes) => {
      const fields = String(bytes).split("\x01");
      said.push(fields.filter((field) => !/^(8|9|10|49|52|56|58|122)=|^$/.test(field)).join(" "));
    },
    () => nowMs,
  );
  const step = (...inputs) => {
    for (const input of inputs) {
      if (typeof input === "number") {
        // The session learns at a tick that it has heard something.
        if (wasHeard) session.tick();
        nowMs += input;
        session.tick();
      } else session.receive(typeof input === "string" ? wire(input) : input);
      wasHeard = typeof input !== "number";
    }
    return said.splice(0);
  };
  return { step, saved, session };
}

function loggedOn() {
  const run = start();
  expect(run.step("35=A 34=1")).toEqual(["35=A 34=1 98=0 108=1", "in step"]);
  return run;
}
const resendFrom = (number, own = 2) => `35=2 34=${own} 7=${number} 16=0`;

test.each([
  ["messages in order", ["35=8 34=2", "35=0 34=3", "35=r 34=4"], ["take 2", "take 4"], 5],
  ["a gap, asked for once", ["35=8 34=3", "35=8 34=4"], ["take 3", resendFrom(2), "behind", "take 4"], 2],
  [
    "a gap and its resend",
    ["35=8 34=3", "35=8 34=2 43=Y", "35=8 34=3 43=Y"],
    ["take 3", resendFrom(2), "behind", "take 2", "in step"],
    4,
  ],
  [
    "a gap fill over a fill that has come",
    ["35=8 34=4", "35=4 34=2 43=Y 123=Y 36=9"],
    ["take 4", resendFrom(2), "behind", "gap fill of 6", "in step"],
    9,
  ],
  [
    "a reset in place of a missing message",
    ["35=8 34=3", "35=4 34=2 43=Y 36=3"],
    ["take 3", resendFrom(2), "behind", "skipped 2-2", "in step"],
    4,
  ],
  ["a gap fill beyond a gap", ["35=4 34=3 123=Y 36=9"], ["gap fill of 6", resendFrom(2), "behind"], 2],
  ["a repeated gap fill", ["35=8 34=2", "35=4 34=1 43=Y 123=Y 36=2"], ["take 2"], 3],
  ["a resend before its original", ["35=8 34=2 43=Y", "35=8 34=2", "35=8 34=3"], ["take 2", "take 2", "take 3"], 4],
  [
    "fills under low numbers",
    ["35=0 34=2", "35=8 34=1", "35=8 34=2"],
    ["warning", "renumbered", "take 1", "take 2"],
    3,
  ],
  ["a heartbeat under a low number", ["35=0 34=2", "35=0 34=2"], ["renumbered", "35=5 34=2", "ended protocol"], 2],
  [
    "a reset by Logon, after a resend",
    ["35=8 34=2 43=Y", "35=8 34=3 43=Y", "35=A 34=1 141=Y", "35=8 34=2"],
    ["take 2", "take 3", "renumbered", "35=A 34=1 98=0 108=1 141=Y", "take 2"],
    3,
  ],
  [
    "a reset by Logon, with a gap open",
    ["35=0 34=3", "35=A 34=1 141=Y"],
    [resendFrom(2), "behind", "renumbered with a loss", "35=A 34=1 98=0 108=1 141=Y", "in step"],
    2,
  ],
  ["a reset forward", ["35=4 34=0 36=25", "35=8 34=25"], ["skipped 2-24", "take 25"], 26],
  ["a reset to the same number", ["35=4 34=0 36=2"], [], 2],
  ["a reset backward", ["35=4 34=0 36=1"], ["35=3 34=2 45=0 372=4 373=5"], 2],
  ["a test request", ["35=1 34=2 112=HELLO"], ["35=0 34=2 112=HELLO"], 3],
  ["resend requests that cross", ["35=2 34=3 7=1 16=0"], ["35=4 34=1 43=Y 123=Y 36=2", resendFrom(2), "behind"], 2],
  ["a reject", ["35=3 34=2 45=1"], ["warning", "rejected 1"], 3],
  ["a logout", ["35=5 34=2", "35=8 34=3"], ["35=5 34=2", "ended finished"], 3],
  ["a logout beyond a gap", ["35=5 34=3"], ["35=5 34=2", "ended closed"], 2],
  ["another CompID", ["35=8 34=2 49=OTHER"], ["35=3 34=2 45=2 372=8 373=9", "35=5 34=3", "ended protocol"], 2],
  ["another version", ["35=8 34=2 8=FIX.4.4"], ["35=5 34=2", "ended protocol"], 2],
  [
    "garble between fills",
    [Buffer.concat([wire("35=8 34=2"), wire("35=8 34=3").fill(0, 20, 22), wire("35=8 34=4")])],
    ["take 2", "warning", "take 4", resendFrom(3), "behind"],
    3,
  ],
  [
    "a length that reaches into the next message",
    [Buffer.from(String(wire("35=8 34=2")).replace(/9=2/, "9=4")), "35=8 34=3"],
    ["warning", "take 3", resendFrom(2), "behind"],
    2,
  ],
  ["garble and then nothing", [Buffer.alloc(30), 50], ["warning", "35=1 34=2 112=2"], 2],
  ["silence", [999, 1, 1500, 2499, 1], ["35=0 34=2", "35=1 34=3 112=3", "35=0 34=4", "ended timeout"], 2],
  [
    "a resend that does not come",
    ["35=8 34=3", 2000, "35=0 34=4", 500],
    ["take 3", resendFrom(2), "behind", "35=0 34=3", resendFrom(2, 4)],
    2,
  ],
])("%s", (_, inputs, expected, inbound) => {
  const { step, saved } = loggedOn();
  expect(step(...inputs)).toEqual(expected);
  expect(saved.inbound).toBe(inbound);
});

test.each([
  ["ahead of us", "35=A 34=12", [resendFrom(10, 21)], { inbound: 10, outbound: 22 }],
  [
    "that has started over",
    "35=A 34=3",
    ["warning", "renumbered with a loss", resendFrom(1, 21)],
    { inbound: 1, outbound: 22 },
  ],
  [
    "that has started over and passed our number",
    Buffer.concat([wire("35=A 34=10"), wire("35=2 34=11 7=1 16=0")]),
    ["warning", "renumbered with a loss", "35=4 34=1 43=Y 123=Y 36=21", resendFrom(1, 21)],
    { inbound: 1, outbound: 22 },
  ],
  ["that refuses", "35=5 34=10 58=No", ["ended refused"], { inbound: 10, outbound: 21 }],
  ["that sends a fill first", "35=8 34=10", ["ended refused"], { inbound: 10, outbound: 21 }],
  [
    "that wants a higher number",
    encodeMessage("FIX.4.2", [
      [35, 5],
      [34, 10],
      [49, "EXCH"],
      [56, "FIRM"],
      [58, "MsgSeqNum too low, expecting 33 but received 20"],
    ]),
    ["ended out-of-step"],
    { inbound: 10, outbound: 33 },
  ],
])("logging on to a server %s", (_, reply, expected, position) => {
  const { step, saved } = start({ inbound: 10, outbound: 20 });
  expect(step(reply).slice(1)).toEqual(expected);
  expect(saved).toEqual(position);
});

test("an application message is sent only while the session is open, and a gap fill stands for its resend", () => {
  const { step, session, saved } = start();
  expect(session.send("F", [[55, "SPY"]])).toBeUndefined();
  step("35=A 34=1");
  expect(session.send("F", [[55, "SPY"]])).toBe(2);
  expect(step("35=2 34=2 7=2 16=0")).toEqual(["35=F 34=2 55=SPY", "35=4 34=2 43=Y 123=Y 36=3"]);
  expect(saved.outbound).toBe(3);
});

test("a step of the system's clock moves no timer", () => {
  const { step } = loggedOn();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  onTestFinished(() => vi.useRealTimers());
  expect(step(500)).toEqual([]);
});

test("too many gaps end the session", () => {
  const { step } = loggedOn();
  const everyOther = Array.from({ length: MAX_GAPS + 1 }, (_, i) => wire(`35=0 34=${2 * i + 3}`));
  expect(step(Buffer.concat(everyOther))).toEqual(["35=5 34=2", "ended protocol"]);
});

test("however messages are lost and shuffled, each is taken once, and the position passes none that is missing", () => {
  const numbers = Array.from({ length: 12 }, (_, i) => i + 2);
  const property = fc.property(fc.shuffledSubarray(numbers), fc.shuffledSubarray(numbers), (originals, resends) => {
    const { step, saved } = loggedOn();
    const said = step(...originals.map((n) => `35=8 34=${n}`), ...resends.map((n) => `35=8 34=${n} 43=Y`));
    const sent = [...new Set([...originals, ...resends])];
    expect(said.filter((line) => line.startsWith("take"))).toEqual(sent.map((number) => `take ${number}`));
    expect(saved.inbound).toBe([...numbers, 14].find((number) => !sent.includes(number)));
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test("random messages never throw, and every original fill is taken while the session lasts", () => {
  const number = fc.oneof({ arbitrary: fc.nat(12), weight: 20 }, fc.constantFrom("", "x", "-1", 1e14));
  const flags = fc.subarray(["43=Y", "123=Y", "112=x"]);
  const message = fc
    .tuple(fc.constantFrom(..."88801234A"), number, number, number, flags)
    .map(([type, own, a, b, more]) => [`35=${type} 34=${own} 36=${a} 7=${a} 16=${b}`, ...more].join(" "));
  const property = fc.property(fc.array(fc.oneof(message, message, fc.nat(900)), { size: "medium" }), (inputs) => {
    const { step, session } = loggedOn();
    for (const input of inputs) {
      const original = /^35=8 34=([1-9]\d*) (?!.*43=Y)/.exec(input);
      const expected = original && session.isOpen ? [`take ${original[1]}`] : [];
      expect(step(input)).toEqual(expect.arrayContaining(expected));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});
