import { Progress } from "./progress.ts";
import { NotificationTable, type TableRow } from "./table.ts";

export type OutputFormat = "jsonl" | "table";

/** What a command that reads a file shows: notifications on standard output, and all else on standard error. */
export class Printer {
  readonly progress: Progress = new Progress();
  /** Standard output takes no more, so there is no point in going on. */
  closed = false;
  private readonly table: NotificationTable | undefined;

  /** Without a `format`, a terminal gets the table. */
  constructor(format: OutputFormat | undefined, timeZone: string | undefined) {
    const { stdout, stderr } = process;
    if ((format ?? (stdout.isTTY ? "table" : "jsonl")) === "table") {
      this.table = new NotificationTable({ timeZone, colour: stdout.isTTY && stdout.hasColors() });
    }
    // A failed write is dealt with in its callback. Without a listener it would also end the process.
    for (const stream of [stdout, stderr]) stream.on("error", () => {});
  }

  /** Prints whole JSON lines. Resolves once they are written, so a slow reader holds the caller back. */
  print(lines: Buffer | string): Promise<void> {
    const { table } = this;
    if (this.closed) return Promise.resolve();
    const text = table === undefined ? lines : parseLines<TableRow>(lines).map(table.render, table).join("");
    if (process.stdout.isTTY) this.progress.clear();
    return new Promise((resolve) => {
      process.stdout.write(text, (error) => {
        if (error) this.close(error);
        resolve();
      });
    });
  }

  /** Writes a warning or a summary. */
  tell(text: string): void {
    this.progress.clear();
    process.stderr.write(`${text}\n`);
  }

  private close(error: NodeJS.ErrnoException): void {
    this.closed = true;
    // A reader such as `head` has seen enough. Anything else has lost output.
    if (error.code === "EPIPE") return;
    this.tell(`quoteguard: standard output cannot be written: ${error.message}`);
    process.exitCode = 1;
  }
}

/** The objects in JSON lines that this program wrote. */
export function parseLines<Value>(lines: Buffer | string): Value[] {
  return lines
    .toString()
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
