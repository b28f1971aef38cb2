/** From the top. A name may import only names on lower rows, as `docs/architecture.md` shows. */
const PACKAGES = [
  ["cli"],
  ["admin", "cluster"],
  ["daemon"],
  ["analysis"],
  ["config", "client", "console"],
  ["feed-adapter", "threshold-workers", "purge-notifier"],
  ["journal", "protocols", "venue"],
  ["core", "sharedarraybuffer-ring", "system"],
];
const CORE = [["engine.ts", "snapshot.ts"], ["intake"], ["rules"], ["tables"], ["records"], ["model"]];

function onlyDownwards(folder, rows) {
  return rows.flatMap((row, index) =>
    row.map((name) => ({
      name: `${name}-imports-only-lower-rows`,
      severity: "error",
      from: { path: `^${folder}/${name}(/|$)` },
      to: { path: `^${folder}/`, pathNot: `^${folder}/(${[name, ...rows.slice(index + 1).flat()].join("|")})(/|$)` },
    })),
  );
}

export default {
  forbidden: [
    ...onlyDownwards("packages", PACKAGES),
    ...onlyDownwards("packages/core/src", CORE),
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    { name: "every-import-is-found", severity: "error", from: {}, to: { couldNotResolve: true } },
    {
      name: "core-has-no-io-clock-or-threads",
      severity: "error",
      from: { path: "^packages/core/" },
      to: { dependencyTypes: ["core"] },
    },
  ],
  options: {
    // swc keeps the imports of types, which count too.
    parser: "swc",
    doNotFollow: { path: "node_modules" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
