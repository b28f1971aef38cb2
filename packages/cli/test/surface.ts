import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { z } from "zod";

/** Lists what a program can depend on, each as one line of text. */

/** Such as `journal export --format`, from the help. */
export async function listCommands(cli, words = []) {
  const { stdout } = await promisify(execFile)(process.execPath, [cli, ...words, "--help"]);
  const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap((match) => match.slice(1));
  const lines = [words, ...flags.filter(Boolean).map((flag) => [...words, flag])].map((line) => line.join(" "));
  const listed = stdout
    .split(/^Examples?:/m)[0]
    .split(/\n(?=[A-Z].*:\n)/)
    .filter((part) => !/^(Usage|Options|Arguments):/.test(part));
  for (const [, name] of listed.join("\n").matchAll(/^ {2}([a-z][\w-]*)/gm)) {
    if (name !== "help") lines.push(...(await listCommands(cli, [...words, name])));
  }
  return lines.filter(Boolean);
}

/** Such as `logins.*.role`, and `logins.*.role=feed` for each value of a choice. */
function listFields(schema, path) {
  if (typeof schema !== "object") return [];
  return [
    ...(schema.enum ?? ("const" in schema ? [schema.const] : [])).map((value) => `${path}=${value}`),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, own]) => [
      `${path}.${key}`,
      ...listFields(own, `${path}.${key}`),
    ]),
    ...[schema.additionalProperties, schema.items].flatMap((own) => listFields(own, `${path}.*`)),
    ...(schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []).flatMap((own) => listFields(own, path)),
  ];
}

export function listKeys(configSchema) {
  return [...new Set(listFields(z.toJSONSchema(configSchema, { unrepresentable: "any" }), ""))];
}

/** Each route, with its parameters and the fields of its body and of its answer. */
export function listRoutes({ paths }) {
  const bodyOf = (part) => part?.content?.["application/json"]?.schema;
  const lines = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) =>
      [
        "",
        ...parameters.map(({ name }) => ` ?${name}`),
        ...listFields(bodyOf(requestBody), " body"),
        ...listFields(bodyOf(responses[200]), " answer"),
      ].map((part) => `${method.toUpperCase()} ${path}${part}`),
    ),
  );
  return [...new Set(lines)];
}

/** Each metric with its type, and with each set of labels that it has. */
export function listMetrics(text) {
  const types = [...text.matchAll(/^# TYPE (quoteguard_.*)/gm)].map(([, line]) => line);
  const labelled = [...text.matchAll(/^(quoteguard_\w+)\{(.*)\}/gm)].map(
    ([, name, labels]) => `${name}{${labels.replace(/="[^"]*"/g, "")}}`,
  );
  return [...new Set([...types, ...labelled])];
}
