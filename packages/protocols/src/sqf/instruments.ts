import { badField } from "@quoteguard/core/model/input-error";
import { formatSeries, parseSeries, type Series } from "@quoteguard/core/model/series";
import type { TextBuffer } from "@quoteguard/core/records/text";
import { OptionType } from "./codes.ts";
import type { U32 } from "./fields.ts";
import { AD, NE } from "./messages.ts";

/** More than twice the number of listed US option series. */
export const MAX_INSTRUMENTS = 4_000_000;

/** SQF has strikes in ten-thousandths of a dollar, and OSI in thousandths. */
export const STRIKE_RATIO = 10;

/**
 * The series that an AD describes.
 * @throws InputError if no OSI symbol can name it
 */
export function readSeries(buffer: Buffer, at: number): Series {
  const optionType = AD.optionType.read(buffer, at);
  const symbol = formatSeries({
    root: AD.securitySymbol.decode(buffer, at),
    expiration: AD.expiration.read(buffer, at),
    put: optionType === OptionType.put,
    strike: AD.strike.read(buffer, at) / STRIKE_RATIO,
  });
  if (optionType !== OptionType.put && optionType !== OptionType.call) {
    throw badField("option type", AD.optionType.decode(buffer, at), "C or P");
  }
  return parseSeries(symbol);
}

/** The fields of an AD for a tradable series, to spread into `AD.encode`. */
export function directoryFields({ root, expiration, put, strike }: Series): Parameters<typeof AD.encode>[0] {
  return {
    securitySymbol: root,
    expiration,
    strike: strike * STRIKE_RATIO,
    optionType: put ? "P" : "C",
    closingType: "N",
    tradable: "Y",
    mpv: "E",
  };
}

/** An AD's closing type, tradable flag and price variation, as one number. The journal stores it. */
export function readTerms(buffer: Uint8Array, at: number): number {
  return (AD.closingType.read(buffer, at) << 16) | (AD.tradable.read(buffer, at) << 8) | AD.mpv.read(buffer, at);
}

/** Writes all of an AD that follows its instrument id. */
export function writeListing(buffer: Uint8Array, at: number, series: Series, underlying: string, terms: number): void {
  AD.securitySymbol.write(buffer, at, series.root);
  AD.expiration.write(buffer, at, series.expiration);
  AD.strike.write(buffer, at, series.strike * STRIKE_RATIO);
  AD.optionType.write(buffer, at, series.put ? OptionType.put : OptionType.call);
  AD.underlying.write(buffer, at, underlying);
  AD.closingType.write(buffer, at, terms >> 16);
  AD.tradable.write(buffer, at, terms >> 8);
  AD.mpv.write(buffer, at, terms);
  AD.reserved.blank(buffer, at);
}

const ZERO = 0x30;
const HYPHEN = 0x2d;

/**
 * Writes an NE's execution id, `CrossID-MatchID-side`, with no garbage. The side is part of it, since a badge can be on
 * both sides of one match.
 */
export function writeExecutionId(buffer: Uint8Array, at: number, id: TextBuffer): void {
  id.clear();
  appendNumber(NE.crossId, buffer, at, id);
  appendNumber(NE.matchId, buffer, at, id);
  id.bytes[id.length++] = NE.side.read(buffer, at);
}

function appendNumber(field: U32, buffer: Uint8Array, at: number, id: TextBuffer): void {
  const value = field.read(buffer, at);
  let end = id.length + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  for (let index = end - 1, rest = value; index >= id.length; index--, rest = (rest / 10) >>> 0) {
    id.bytes[index] = ZERO + (rest % 10);
  }
  id.bytes[end] = HYPHEN;
  id.length = end + 1;
}
