import { statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import type { QuoteProtectionEvent } from "@quoteguard/core/model/events";
import { InputError } from "@quoteguard/core/model/input-error";

/** The file of `--write-events`, in JSON Lines. It is not touched before the first flush. */
export class EventsFile {
  private readonly path: string;
  private lines = "";
  private started = false;

  /** Refuses to stand in the place of one of `inputs`. */
  constructor(path: string, inputs: readonly (string | undefined)[]) {
    this.path = path;
    const identity = identityOf(path);
    if (identity !== undefined && inputs.some((input) => input !== undefined && identityOf(input) === identity)) {
      throw new InputError(`--write-events ${path}: this is an input, which would be overwritten`);
    }
  }

  add(event: QuoteProtectionEvent): void {
    this.lines += `${JSON.stringify(event)}\n`;
  }

  async flush(): Promise<void> {
    try {
      await writeFile(this.path, this.lines, { flag: this.started ? "a" : "w" });
    } catch (error) {
      throw new InputError(`--write-events ${this.path}: cannot be written: ${(error as Error).message}`);
    }
    this.started = true;
    this.lines = "";
  }
}

/** The same for every name and link of one file. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
