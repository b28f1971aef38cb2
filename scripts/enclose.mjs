import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** As esbuild writes them: at the start of a line, and the exports last. */
const IMPORTS = /^import (?:[\w\s{},*$]+ from )?"[^"\n]+";\n/gm;
const EXPORTS = /^export (\{[^}]*\});\n$/m;

/**
 * An esbuild plugin that writes each bundle with its code inside one function. V8 assumes that any function or `var` at the
 * top of a module may be assigned again, and checks it at every use. Inside a function it sees that they are constants,
 * which saves a tenth of the time on the hot path.
 */
export const enclose = {
  name: "enclose",
  setup(build) {
    build.initialOptions.write = false;
    build.onEnd(({ outputFiles = [] }) => {
      for (const { path, text } of outputFiles) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, enclosed(text));
      }
    });
  },
};

function enclosed(text) {
  const imports = text.match(IMPORTS) ?? [];
  const exports = EXPORTS.exec(text)?.[1] ?? "{}";
  const locals = exports.replace(/ as [\w$]+/g, "");
  const body = text.replace(IMPORTS, "").replace(EXPORTS, "");
  return `${imports.join("")}const ${locals} = await (async () => {\n${body}return ${locals};\n})();\nexport ${exports};\n`;
}
