import { type Logger, pino } from "pino";

const MAX_UNREAD_BYTES = 16 * 2 ** 20;

/** JSON lines on standard error. While nobody reads them they are dropped, and counted, beyond a bound. */
export function createLog(): Logger {
  let dropped = 0;
  const write = (line: string): void => {
    if (process.stderr.writableLength > MAX_UNREAD_BYTES) {
      dropped++;
      return;
    }
    process.stderr.write(line);
    const lines = dropped;
    dropped = 0;
    if (lines > 0) log.warn({ lines }, "standard error was not read, and part of the log was dropped");
  };
  const log = pino(
    { base: undefined, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (level) => ({ level }) } },
    { write },
  );
  return log;
}
