import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "@quoteguard/core/model/input-error";

/** Before the work is done: each output can be written, and is neither an input nor another output. */
export function checkDestinations(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const taken = inputs.flatMap((path) => (path === undefined ? [] : identityOf(path)));
  for (const path of outputs) {
    if (path === undefined) continue;
    writing(path, () => {
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isDirectory()) throw new InputError(`${path}: cannot be written: it is a folder`);
      accessSync(status === undefined ? dirname(path) : path, constants.W_OK);
    });
    if (taken.includes(identityOf(path))) {
      throw new InputError(`${path}: this run already reads or writes that file; choose another name`);
    }
    taken.push(identityOf(path));
  }
}

export function writeOutput(path: string, text: string, mode?: number): void {
  writing(path, () => writeFileSync(path, text, { mode }));
}

/** The same for every name of one file. */
function identityOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false, bigint: true });
  return status === undefined ? resolve(path) : `${status.dev}:${status.ino}`;
}

function writing(path: string, act: () => void): void {
  try {
    act();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    throw new InputError(`${path}: cannot be written: ${getSystemErrorMap().get(errno)?.[1] ?? code}`);
  }
}
