import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { journalFolder } from "../src/folder.ts";
import { resume } from "./resume.ts";
import { readBack } from "./support.ts";

/** Every later release must pass this with the files as they are: see the README beside them. */
describe.each(["format-1/quotes", "format-1/daemon", "format-2/daemon"])("the journal in %s", (name) => {
  const dataDir = fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
  const disk = journalFolder(dataDir);
  const linesOf = (file: string) =>
    readFileSync(`${dataDir}/${file}`, "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));

  test("replays to the notifications that were sent", () => {
    const sent = linesOf("notifications.jsonl").map(({ seq: _, ...notification }) => notification);
    expect(readBack(disk, "oldest")).toMatchObject({ start: 1, torn: undefined, notifications: sent });
  });

  test("has a snapshot that leads to the same state", () => {
    expect(readBack(disk, "newest")).toMatchObject({ start: 2, hash: readBack(disk, "oldest").hash });
  });

  test("goes on from its snapshot as the release that wrote it did", () => {
    expect(resume(disk, "newest", linesOf("later-events.jsonl"))).toMatchObject(linesOf("later-notifications.jsonl"));
  });
});
