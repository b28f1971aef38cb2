import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { configSchema } from "@quoteguard/config/config";
import { expect, test } from "vitest";
import { proseOf, ROOT, readPage, rowsOf, sectionOf } from "./manual.ts";
import { listKeys } from "./surface.ts";

const PAGES = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

const linksOf = (path) => [...proseOf(readPage(path)).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);

/** As GitHub makes them. */
const anchorsOf = (path) =>
  [...proseOf(readPage(path)).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every relative link and anchor resolves", () => {
  const links = ["README.md", ...PAGES].flatMap((page) => linksOf(page).map((link) => [page, link]));
  const broken = links.filter(([page, link]) => {
    const [file, anchor] = link.split("#");
    const target = file === "" ? page : join(dirname(page), file);
    return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});

test("the README leads to every page", () => {
  expect(PAGES.filter((page) => !linksOf("README.md").includes(page))).toEqual([]);
});

test("the list of keys has every key of the configuration, and no other", () => {
  const listed = rowsOf(readPage("docs/keys.md"))
    .flatMap(([places, keys]) => keys.flatMap((key) => (places.length > 0 ? places.map((at) => `${at}.${key}`) : key)))
    .map((key) => new RegExp(`^\\.${key.replaceAll(".", "\\.").replace(/\b[A-Z]+\b/g, "[^.]+")}$`));
  // Choices and names are no keys. The schema has two keys of a group's set only in order to refuse them.
  const keys = listKeys(configSchema).filter((key) => !/=|\*$|^\.groups\..*\.(percentage|contractLimit)$/.test(key));
  expect(keys.filter((key) => !listed.some((pattern) => pattern.test(key)))).toEqual([]);
  expect(listed.filter((pattern) => !keys.some((key) => pattern.test(key)))).toEqual([]);
});

test("the runbook has every alert and every health problem, and no other", () => {
  const alerts = readPage("examples/prometheus/alerts.yaml").match(/(?<=- alert: )\w+/g);
  const problems = ["daemon", "cluster", "feed-adapter"].flatMap((name) =>
    readdirSync(join(ROOT, "packages", name, "src"), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => readPage(join("packages", name, "src", file)))
      .flatMap((source) => source.match(/(?<=\.(?:problem|setProblem|raise)\(\s*["`])[a-z-]+(?=[":])/g) ?? []),
  );
  const listed = rowsOf(sectionOf(readPage("docs/runbook.md"), "Alarms")).flatMap(([names]) => names);
  expect(new Set(listed.map((name) => name.split(":")[0]))).toEqual(new Set([...alerts, ...problems]));
});
