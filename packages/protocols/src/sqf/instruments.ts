import { badField } from "@quoteguard/core/input/input-error";
import { formatSeries, parseSeries, type Series } from "@quoteguard/core/input/series";
import { OptionType } from "./codes.ts";
import { AD, NE } from "./messages.ts";

/** SQF has strikes in ten-thousandths of a dollar, and OSI in thousandths. */
const STRIKE_RATIO = 10;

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

/** An NE's execution id. The side is part of it, since a badge can be on both sides of one match. */
export function executionIdOf(buffer: Buffer, at: number): string {
  return `${NE.crossId.read(buffer, at)}-${NE.matchId.read(buffer, at)}-${NE.side.decode(buffer, at)}`;
}
