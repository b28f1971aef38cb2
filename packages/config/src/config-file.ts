import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { InputError } from "@quoteguard/core/model/input-error";
import { decodeText } from "@quoteguard/feed-adapter/files/encoding";
import { errorAt } from "@quoteguard/feed-adapter/files/file-error";
import { isScalar, LineCounter, parseDocument } from "yaml";
import type { SettingsSource } from "./parse-with.ts";
import { printable, YamlValues } from "./yaml-values.ts";

const MAX_CONFIG_BYTES = 16 * 1024 * 1024;

export interface ConfigFile extends SettingsSource {
  value: unknown;
}

/** Reads YAML, of which JSON is a part, and remembers where each key stood. */
export async function readConfigFile(path: string): Promise<ConfigFile> {
  const lineCounter = new LineCounter();
  const document = parseDocument(await readText(path), {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
    merge: true,
  });
  const placeAt = (offset: number): string => `${path}:${lineCounter.linePos(offset).line}`;

  const [fault] = [...document.errors, ...document.warnings];
  if (fault !== undefined) {
    const cause = fault.code === "MULTIPLE_DOCS" ? "a second document begins here" : fault.message;
    throw new InputError(`${placeAt(fault.pos[0])}: not valid YAML or JSON: ${printable(cause)}`);
  }
  const values = new YamlValues(document, placeAt);
  return {
    value: values.root,
    placeOf: (keys) => placeAt(values.locate(keys).offset),
    textAt: (keys) => {
      const { node } = values.locate(keys);
      return isScalar(node) ? node.source : undefined;
    },
  };
}

async function readText(path: string): Promise<string> {
  try {
    const bytes = await buffer(createReadStream(path, { end: MAX_CONFIG_BYTES }));
    if (bytes.length > MAX_CONFIG_BYTES) throw new InputError("larger than 16 MiB, the limit for a configuration");
    // A no-break space comes with text pasted from a web page, and YAML does not take it for a space.
    return decodeText(bytes)
      .replace(/\r\n?/g, "\n")
      .replace(/^[ \u00a0]*([\w-]+:[ \u00a0]+)?/gm, (start) => start.replaceAll("\u00a0", " "));
  } catch (error) {
    throw errorAt(path, error);
  }
}
