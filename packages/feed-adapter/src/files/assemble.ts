import { badField } from "@quoteguard/core/model/input-error";
import { formatSeries, packDate } from "@quoteguard/core/model/series";
import type { Settings } from "@quoteguard/core/model/settings";
import { readDate } from "@quoteguard/core/model/time/calendar";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { BrokerTimes } from "./broker-times.ts";
import type { Fields } from "./format.ts";
import { textOf } from "./spellings.ts";
import { isOsi, osiOf, STRIKE, thousandthsOf } from "./symbols.ts";

const CLOCK_ALONE = /^\d\d?:[^/]*$|^\d{5,6}(?: [A-Z]{2,3})?$/;
const MIDNIGHT = /[ T]0?0:00(:00(\.0+)?)?Z?$| 12:00(:00)? AM$/i;

/** A spreadsheet's day numbers, seconds or ms since midnight, and HHMMSSmmm all fall here: Unix 1970 to 1977. */
const DOUBTFUL_SECONDS = { from: 10_000, to: 240_000_000 };

/** Puts together the fields that a file may spread over several columns: the time and the series. */
export class Assembler {
  private readonly times: BrokerTimes;
  private readonly dateOrder: Settings["dateOrder"];
  private readonly expirations = new Map<unknown, number>();

  constructor(settings: Pick<Settings, "timeZone" | "dateOrder">) {
    this.times = new BrokerTimes(settings);
    this.dateOrder = settings.dateOrder;
  }

  /** Completes `event` in place, and returns its time. */
  complete(event: Fields): Instant {
    const instant = this.timeOf(event);
    event.time = instant;
    if (typeof event.series === "string") event.series = osiOf(event.series);
    if (typeof event.symbol === "string") event.symbol = osiOf(event.symbol);
    if (event.series === undefined) this.addSeries(event);
    return instant;
  }

  private timeOf({ date, time }: Fields): Instant {
    const isSplit = date !== undefined && typeof time === "string" && CLOCK_ALONE.test(time);
    const written = isSplit ? `${textOf(date).replace(MIDNIGHT, "")} ${time}` : (time ?? date);
    const instant = this.times.parse(written);
    const { from, to } = DOUBTFUL_SECONDS;
    if (instant.seconds >= from && instant.seconds < to && /^[\d.,]+$/.test(textOf(written))) {
      throw badField("time", written, "a date and time: this is a spreadsheet's day number, a date or a time of day");
    }
    return instant;
  }

  private addSeries(event: Fields): void {
    const { symbol, type } = event;
    if (typeof symbol === "string" && isOsi(symbol)) {
      event.series = symbol;
      event.symbol = undefined;
    } else if (event.expiration !== undefined || event.strike !== undefined) {
      event.series = this.seriesFromParts(event);
      event.symbol = undefined;
    } else if (symbol !== undefined && (type === undefined || type === "execution" || type === "quote")) {
      // Only orders and market data can be for an equity. The engine says what is wrong with this one.
      event.series = symbol;
    }
  }

  private seriesFromParts(event: Fields): string {
    const root = event.root ?? event.symbol;
    if (typeof root !== "string") throw badField("root", root, "the option's root, such as SPY");
    const expiration = this.expirationOf(event.expiration);
    const strike = textOf(event.strike);
    if (!STRIKE.test(strike))
      throw badField("strike", event.strike, "dollars below 100,000 with at most three decimals");
    if (event.optionType !== "C" && event.optionType !== "P") {
      throw badField("option_type", event.optionType, "C, P, call or put");
    }
    return formatSeries({ root, expiration, put: event.optionType === "P", strike: thousandthsOf(strike) });
  }

  private expirationOf(written: unknown): number {
    let packed = this.expirations.get(written);
    if (packed === undefined) {
      const text = textOf(written).replace(MIDNIGHT, "");
      const date = readDate(/^\d{6}$/.test(text) ? `20${text}` : text, this.dateOrder);
      if (typeof date === "string") throw badField("expiration", written, date);
      packed = packDate(date.year, date.month, date.day);
      if (this.expirations.size >= 4096) this.expirations.clear();
      this.expirations.set(written, packed);
    }
    return packed;
  }
}
