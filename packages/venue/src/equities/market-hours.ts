import { epochDay } from "@quoteguard/core/model/time/calendar";
import type { Instant } from "@quoteguard/core/model/time/instant";
import { type LocalDay, SECONDS_PER_DAY, TimeZone } from "@quoteguard/core/model/time/time-zone";

const OPENS_AT_SECONDS = 9.5 * 3600;
const LASTS_SECONDS = 6.5 * 3600;

/** 9:30 to 16:00 Eastern Time, whatever zone the input is written in. There is no calendar: every day trades. */
export class MarketHours {
  private readonly zone = new TimeZone("America/New_York");
  private day: LocalDay | undefined;
  private opens = 0;

  /** The Unix second at which the Market Hours that hold `instant` began, if any do. */
  sessionOf({ seconds }: Instant): number | undefined {
    if (this.day === undefined || seconds < this.day.start || seconds >= this.day.end) {
      this.day = this.zone.dayOf(seconds);
      const midnight = epochDay(this.day.year, this.day.month, this.day.day) * SECONDS_PER_DAY;
      // Clocks change in the night, so 9:30 is never skipped or repeated.
      this.opens = Number(this.zone.toUnix(midnight + OPENS_AT_SECONDS));
    }
    return seconds >= this.opens && seconds < this.opens + LASTS_SECONDS ? this.opens : undefined;
  }
}
