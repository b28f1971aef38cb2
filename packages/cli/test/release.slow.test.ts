// A program written against the release must keep working.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { configSchema } from "@quoteguard/config/config";
import { expect, test } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import { CLI, runNode, startServe, tempDir } from "../../daemon/test/serve/harness.ts";
import released from "./fixtures/release/surface.json";
import { listCommands, listKeys, listMetrics, listRoutes } from "./surface.ts";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const DECLARATIONS = fileURLToPath(new URL("fixtures/release/index.d.ts", import.meta.url));

function expectKept(kind, present) {
  expect(released[kind].length).toBeGreaterThan(5);
  expect(released[kind].filter((line) => !present.includes(line))).toEqual([]);
}

test("the library's exports", async () => {
  expectKept("exports", Object.keys(await import(join(ROOT, "dist/index.js"))));
});

test("the commands and their flags", async () => {
  expectKept("commands", await listCommands(CLI));
});

test("the configuration's keys and choices", () => {
  expectKept("keys", listKeys(configSchema));
});

test("the routes with their fields, and the metrics with their labels", async () => {
  const ops = adminOf(await startServe(), "ops");
  expectKept("routes", listRoutes((await ops.get("/openapi.json")).body));
  expectKept("metrics", listMetrics((await ops.get("/metrics")).body));
});

/** Each member of an old union has a new one that has all its fields, at any depth. */
const KEEPS = `
type Keeps<Old, New> = Old extends unknown
  ? true extends (New extends unknown ? Member<Old, New> : never) ? true : false
  : never;
type Member<Old, New> = Old extends string | number | boolean | bigint | undefined | null | void | Date | Error
  ? ([Old] extends [New] ? true : false)
  : "pfx" extends keyof Old ? ([Old] extends [New] ? true : false) // Node's own TLS options have no end.
  : Old extends (...taken: infer Taken) => infer Result
    ? New extends (...taken: infer NewTaken) => infer NewResult ? All<Keeps<Awaited<Result>, Awaited<NewResult>> | Keeps<Taken[number], NewTaken[number]>> : false
  : Old extends readonly (infer Item)[] ? New extends readonly (infer NewItem)[] ? All<Keeps<Item, NewItem>> : false
  : Old extends object ? Fields<Old, New>
  : [Old] extends [New] ? true : false;
type Fields<Old, New> = All<{ [Key in keyof Old]-?: Key extends keyof New ? Keeps<Old[Key], New[Key]> : false }[keyof Old]>;
type All<Results> = false extends Results ? false : true;
// @ts-expect-error: the check itself can fail.
export const lostField: All<Keeps<{ a: { b?: 1 | 2 } }, { a: { c?: 1 } }>> = true;
// @ts-expect-error
export const lostChoice: All<Keeps<{ a: { b?: 1 | 2 } }, { a: { b?: 1 } }>> = true;
`;

/** What a program builds, and so must need nothing new. */
const isBuilt = (name) => /(Event|Settings|Limits|Thresholds|^Config)$/.test(name);

test("the library's types", async () => {
  const types = /^export type \{ (.*) \}/m.exec(readFileSync(DECLARATIONS, "utf8"))[1].split(", ");
  const kept = (name, old, now) => `export const keeps${name}: All<Keeps<${old}, ${now}>> = true;`;
  const checks = [
    ...types
      .map((name) => [name, name === "LimitChanges" ? "<{ limit: number }>" : ""])
      .map(([name, of]) => kept(name, `Old.${name}${of}`, `New.${name}${of}`)),
    ...types.filter(isBuilt).map((name) => `export const takes${name} = (old: Old.${name}): New.${name} => old;`),
    ...["Engine", "Venue"].map((name) => kept(name, `Old.${name}`, `New.${name}`)),
    ...["Engine", "Venue"].map((name) =>
      kept(`New${name}`, `ConstructorParameters<typeof Old.${name}>`, `ConstructorParameters<typeof New.${name}>`),
    ),
    ...["connectClient", "loadConfig", "startPipeline"].map((name) =>
      kept(name, `typeof Old.${name}`, `typeof New.${name}`),
    ),
  ];
  const dir = tempDir();
  const lines = [
    `import type * as Old from ${JSON.stringify(DECLARATIONS)};`,
    `import type * as New from ${JSON.stringify(join(ROOT, "packages/cli/src/index.ts"))};`,
    KEEPS,
    ...checks,
  ];
  writeFileSync(join(dir, "check.mts"), lines.join("\n"));
  const compilerOptions = { typeRoots: [join(ROOT, "node_modules/@types")] };
  const project = { extends: join(ROOT, "tsconfig.json"), compilerOptions, include: [], files: ["check.mts"] };
  writeFileSync(join(dir, "tsconfig.json"), JSON.stringify(project));

  const tsc = runNode([join(ROOT, "node_modules/typescript/bin/tsc"), "--pretty", "-p", dir]);
  expect([await tsc.exited, tsc.stdout]).toEqual([0, ""]);
});
