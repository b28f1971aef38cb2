import { parseSeries } from "@quoteguard/core/model/series";
import { encodePacket, HEADER_BYTES } from "@quoteguard/protocols/soupbintcp/packets";
import { easternSecondsOf } from "@quoteguard/protocols/sqf/eastern-time";
import { directoryFields } from "@quoteguard/protocols/sqf/instruments";
import { AD, NE } from "@quoteguard/protocols/sqf/messages";
import { SERIES } from "./peer.ts";

export const SQF_ODDITIES = [{ price: 0 }, { price: 2 ** 31 - 1 }];
export const SQF_FLAWS = [
  ...[{ side: "X" }, { instrumentId: 99 }, { contracts: 0 }, { contracts: 1_000_000 }, { badge: "" }],
  ...[{ length: 2 }, { length: 20 }, { length: NE.length - 1 }],
];

export const sqfIdOf = ({ number, side }) => `9-${number}-${side[0].toUpperCase()}`;

const stampOf = (ms) => ({ seconds: easternSecondsOf(Math.floor(ms / 1000)), nanoseconds: (ms % 1000) * 1e6 });

export function directoryPackets(packetType) {
  return SERIES.map((series, index) => {
    const listing = { instrumentId: index + 1, underlying: "SPY", ...directoryFields(parseSeries(series)) };
    return AD.encode({ ...stampOf(Date.now()), ...listing }, packetType);
  });
}

export function executionPacket({ number, badge, series, side, quantity, unixMs, oddity, flaw }, packetType) {
  const terms = { badge, instrumentId: SERIES.indexOf(series) + 1, side: side[0].toUpperCase(), contracts: quantity };
  const fields = { ...stampOf(unixMs), ...terms, price: 13_000, crossId: 9, matchId: number, ...oddity, ...flaw };
  const packet = NE.encode(fields, packetType);
  return flaw?.length ? encodePacket(packetType, packet.subarray(HEADER_BYTES, HEADER_BYTES + flaw.length)) : packet;
}
