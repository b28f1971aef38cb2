import { badField } from "@quoteguard/core/model/input-error";
import type { Settings } from "@quoteguard/core/model/settings";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { TimeParser } from "@quoteguard/core/model/time/parse-time";
import { EXPECTED_TIME_ZONE, isTimeZone } from "@quoteguard/core/model/time/time-zone";

/** Interactive Brokers' `20260414;100500`, with any date and any mark between the two, and ISO's `20260414T100500`. */
const COMPACT_CLOCK = /^(\d{8}|\S{8,11}?)(?:[;,] ?|[ T])(\d\d?)(\d\d)(\d\d)(?![\d:])/;
const FOURTEEN_DIGITS = /^(20\d{6})(\d\d)(\d\d)(\d\d)$/;
/** Schwab's `10:05:00 AM ET 04/14/2026`. */
const DATE_LAST = /^(\d\d?:\d\d.*?),? +(\d\d?\/\d\d?\/\d{2,4})( +\S+)?$/;
const ZONE_NAME = /(?: +([ECMP]T)|[ []([A-Z][A-Za-z]+\/[A-Za-z_/]+)\]?)$/;
const US_ZONES: Record<string, string> = {
  ET: "America/New_York",
  CT: "America/Chicago",
  MT: "America/Denver",
  PT: "America/Los_Angeles",
};

/** Reads times as `TimeParser` does, and also in the forms that only brokers' exports have. */
export class BrokerTimes {
  private readonly plain: TimeParser;
  private readonly byZone = new Map<string, TimeParser>();

  constructor(private readonly settings: Pick<Settings, "timeZone" | "dateOrder">) {
    this.plain = new TimeParser(settings);
  }

  parse(written: unknown): Instant {
    if (typeof written !== "string" || (written[10] === "T" && written[13] === ":" && written.endsWith("Z"))) {
      return this.plain.parse(written);
    }
    const text = written
      .replace(FOURTEEN_DIGITS, "$1 $2:$3:$4")
      .replace(COMPACT_CLOCK, "$1 $2:$3:$4")
      .replace(DATE_LAST, "$2 $1$3")
      .replace(/; ?/, " ");
    const named = ZONE_NAME.exec(text);
    if (named === null) return this.plain.parse(text);
    // After a hyphen, eight digits of date would mean FIX's form, which is in UTC.
    const wall = text.slice(0, named.index).replace(/^(\d{8})-/, "$1 ");
    return this.parserIn(named[2] ?? US_ZONES[named[1]], written).parse(wall.trimEnd());
  }

  private parserIn(timeZone: string, written: string): TimeParser {
    let parser = this.byZone.get(timeZone);
    if (parser === undefined) {
      if (!isTimeZone(timeZone)) throw badField("time", written, `as its zone ${EXPECTED_TIME_ZONE}`);
      parser = new TimeParser({ timeZone, dateOrder: this.settings.dateOrder });
      this.byZone.set(timeZone, parser);
    }
    return parser;
  }
}
