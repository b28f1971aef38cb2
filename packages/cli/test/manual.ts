import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Reads the pages of the manual, so that tests can hold them to the product. */

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const FENCED = /^```(\w*)\n(.*?)^```$/gms;

export const readPage = (path) => readFileSync(join(ROOT, path), "utf8");
export const proseOf = (page) => page.replace(FENCED, "");
export const blocksOf = (page) => [...page.matchAll(FENCED)].map(([, language, text]) => ({ language, text }));
export const sectionOf = (page, title) => page.split(/^## /m).find((section) => section.startsWith(`${title}\n`));

/** Each row of each table, as the code spans of each of its cells. */
export const rowsOf = (page) =>
  (page.match(/^\|.*/gm) ?? []).map((row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code)),
  );
