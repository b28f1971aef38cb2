import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { AB } from "@quoteguard/protocols/sqf/messages";
import { expect, test } from "vitest";
import { tempDir, until } from "./harness.ts";
import { execution, quoteBlock, startHost } from "./sqf-client.ts";

const PORT = 7401;

/** The fields of each packet, as tshark decodes a capture of this traffic. */
function decode(traffic, fields) {
  const [dump, capture] = ["dump.txt", "sqf.pcap"].map((name) => join(tempDir(), name));
  const lines = traffic.map(
    ({ fromHost, chunk }) => `${fromHost ? "O" : "I"} 0000 ${chunk.toString("hex").replace(/../g, "$& ")}\n`,
  );
  writeFileSync(dump, lines.join(""));
  execFileSync("text2pcap", ["-q", "-D", "-T", `40000,${PORT}`, dump, capture], { stdio: "pipe" });
  const decodeAs = ["-d", `tcp.port==${PORT},soupbintcp`, "--disable-protocol", "ouch"];
  const output = ["-T", "fields", "-E", "aggregator=|", ...fields.flatMap((field) => ["-e", field])];
  const text = execFileSync("tshark", ["-r", capture, ...decodeAs, ...output], { encoding: "utf8", stdio: "pipe" });
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split("\t"));
}

/** tshark shows the sequence number of a frame's last packet only, and TCP joins packets as it pleases. */
function oneFrameEach(traffic) {
  const frames = [];
  for (const { fromHost, chunk } of traffic) {
    for (let at = 0; at < chunk.length; at += frames.at(-1).chunk.length) {
      frames.push({ fromHost, chunk: chunk.subarray(at, at + 2 + chunk.readUInt16BE(at)) });
    }
  }
  return frames;
}

test("tshark decodes a whole session", async () => {
  const host = await startHost();
  const mm01 = await host.loginSqf("mm01", { sequence: 1, timeoutMs: 60_000 });
  await mm01.sync(AB.encode({ badge: "MM01", subscription: "QZ" }), quoteBlock());
  await host.engine.sync(execution(101));
  await until(() => mm01.heartbeats > 0);
  await Promise.all([host.stop(), mm01.closed]);

  const frames = decode(mm01.traffic, ["soupbintcp.packet_type", "soupbintcp.session", "_ws.malformed"]);
  const types = frames
    .flatMap(([list]) => list.split("|"))
    .join("")
    .replace(/'/g, "");
  // The login and its replay; three requests and their replies; the fill; two purges; the last words.
  expect(types.replace(/H/g, "")).toBe("LASSSSUUUUUUSUU+Z");
  expect(types).toContain("H");
  expect(frames[1][1].trim()).toBe(mm01.accepted.session);
  expect(decode(oneFrameEach(mm01.traffic), ["_ws.col.Info"]).join()).toContain("SeqNum = 5");
  expect(frames.filter(([, , malformed]) => malformed !== "")).toEqual([]);
});
