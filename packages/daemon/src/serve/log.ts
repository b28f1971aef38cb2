import { type Logger, pino } from "pino";

/** JSON lines on standard error. */
export function createLog(): Logger {
  return pino(
    { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    process.stderr,
  );
}
