import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readEvents } from "../src/files/read-events.ts";
import { tempDir } from "./temp-dir.ts";

/** Reads the content as a file named `f`. */
export async function read(content, options = {}) {
  const folder = tempDir();
  const path = join(folder, "f");
  writeFileSync(path, content);
  const result = { events: [], lines: [], warnings: [], error: undefined };
  const onWarning = (message) => result.warnings.push(message.slice(folder.length + 1));
  try {
    for await (const rows of readEvents(path, { settings: {}, onWarning, ...options })) {
      for (const { event, line } of rows) {
        result.events.push(event);
        result.lines.push(line);
      }
    }
  } catch (error) {
    expect(error.name, error.stack).toBe("InputError");
    result.error = error.message.slice(folder.length + 1);
  }
  return result;
}
