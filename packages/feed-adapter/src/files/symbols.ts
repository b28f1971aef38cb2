import { formatSeries, packDate } from "@quoteguard/core/model/series";
import { readDate } from "@quoteguard/core/model/time/calendar";

const OSI_ENDING = /\d{6}[CP]\d{8}$/i;
/** As in Polygon's `O:SPY260320C00500000`. No root starts with a dot or a hyphen. */
const VENDOR_PREFIX = /^(?:(?:O|OPT|OPRA):|[.-])/i;

const DOLLARS = String.raw`\d{1,5}(?:\.\d{1,3}0*)?`;
export const STRIKE = new RegExp(`^0*${DOLLARS}$`);

const ROOT = "(?<root>[A-Z0-9][A-Z0-9./-]{0,7}?)";
const KIND = "(?<kind>C(?:ALL)?|P(?:UT)?)";
// Without leading zeros, so that an OSI symbol that has lost a digit is not read as one of these.
const PRICE = String.raw`\$?(?<strike>(?!0\d)${DOLLARS})`;
const YYMMDD = String.raw`(?<year>\d\d)(?<month>\d\d)(?<day>\d\d)`;
const SLASHED = String.raw`(?<month>\d\d?)/(?<day>\d\d?)/(?<year>\d{4}|\d\d)`;

const FORMS = [
  // thinkorswim, tastytrade's streamer and Fidelity: .SPY260320C500
  `[.-]${ROOT}${YYMMDD}${KIND}${PRICE}`,
  // TradeStation: SPY 260320C500
  `${ROOT} ${YYMMDD}${KIND}${PRICE}`,
  // TD Ameritrade, now Schwab: SPY_032026C500
  String.raw`${ROOT}_(?<month>\d\d)(?<day>\d\d)(?<year>\d\d)${KIND}${PRICE}`,
  // Schwab: SPY 03/20/2026 500.00 C
  `${ROOT} +${SLASHED} +${PRICE} +${KIND}`,
  // Bloomberg: SPY US 03/20/26 C500 Equity
  `${ROOT} +(?:U[A-Z] +)?${SLASHED} +${KIND} *${PRICE}(?: +(?:EQUITY|INDEX))?`,
  // Interactive Brokers' statements: SPY 20MAR26 500 C
  String.raw`${ROOT} +(?<day>\d\d?) ?(?<month>[A-Z]{3}) ?(?<year>\d\d) +${PRICE} +${KIND}`,
  // Its Trader Workstation: SPY Mar20'26 500 CALL
  String.raw`${ROOT} +(?<month>[A-Z]{3}) ?(?<day>\d\d?) ?'(?<year>\d\d) +${PRICE} +${KIND}`,
].map((form) => new RegExp(`^${form}$`, "i"));

export function isOsi(symbol: string): boolean {
  return OSI_ENDING.test(symbol);
}

/** The OSI symbol of an option as a broker or a vendor writes it. Anything else comes back as it is. */
export function osiOf(symbol: string): string {
  if (isOsi(symbol)) return symbol.replace(VENDOR_PREFIX, "");
  for (const form of FORMS) {
    const parts = form.exec(symbol)?.groups;
    if (parts === undefined) continue;
    const date = readDate(`${parts.day}/${parts.month}/${parts.year}`, "day-first");
    if (typeof date === "string") break;
    const expiration = packDate(date.year, date.month, date.day);
    return formatSeries({
      root: parts.root,
      expiration,
      put: /^p/i.test(parts.kind),
      strike: thousandthsOf(parts.strike),
    });
  }
  return symbol;
}

/** Of a text that `STRIKE` matches. */
export function thousandthsOf(strike: string): number {
  const [dollars, decimals = ""] = strike.split(".");
  return Number(dollars + decimals.slice(0, 3).padEnd(3, "0"));
}
