import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { bundle, root } from "./bundle.mjs";

/** Declarations must stand without the workspace, so imports between its packages become relative paths. */
function writeDeclarations() {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"], {
    cwd: root,
    stdio: ["ignore", process.stderr, process.stderr],
  });
  const types = join(root, "dist/types");
  for (const name of readdirSync(types, { recursive: true }).filter((file) => file.endsWith(".d.ts"))) {
    const file = join(types, name);
    const toTypes = relative(dirname(file), types).replaceAll(sep, "/");
    const text = readFileSync(file, "utf8")
      .replace(
        /"@quoteguard\/([\w-]+)\/?([\w./-]*)"/g,
        (_, pkg, path) => `"${toTypes}/${pkg}/src/${path || "index"}.js"`,
      )
      .replace(/("\.[\w./-]+)\.ts"/g, '$1.js"');
    // Since TypeScript 6 a program sees Node's types only if something asks for them.
    writeFileSync(file, text.includes('"node:') ? `/// <reference types="node" />\n${text}` : text);
  }
}

await bundle();
writeDeclarations();
