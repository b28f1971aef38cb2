import { InputError } from "@quoteguard/core/model/input-error";
import { mayRunOn } from "@quoteguard/system/affinity";
import { whyNoSystemCalls } from "@quoteguard/system/libc";
import type { Config } from "./config.ts";

/** Throws `InputError` for a setting that this machine, or this installation, cannot honour. */
export function checkSystemNeeds(file: Config): void {
  const pins = pinsOf(file);
  const needy = [
    ...pins.map(([key]) => key),
    ...(file.journal?.mapped ? ["journal.mapped"] : []),
    ...(file.listen?.shm ? ["listen.shm"] : []),
  ];
  const why = needy.length > 0 ? whyNoSystemCalls() : undefined;
  if (why !== undefined) throw new InputError(`${needy[0]} cannot be used: ${why}`, needy[0]);
  for (const [key, cpu] of pins) {
    if (!mayRunOn(cpu)) throw new InputError(`${key} is ${cpu}, which is not a core that this process may use`, key);
  }
}

/** What is allowed under `threads`, but does less than it seems to. */
export function threadWarnings(file: Config): string[] {
  const { layout = "separate", idle, cpus = {}, shards = Infinity } = file.threads ?? {};
  const pinnedShards = cpus.shards?.length ?? 0;
  const why = idle === "spin" ? whyNoSystemCalls() : undefined;
  return [
    why && `threads.idle is spin, but the feed thread cannot poll its sockets: ${why}`,
    layout !== "separate" && pinnedShards > 0 && `threads.cpus.shards has no effect in the ${layout} layout`,
    layout === "separate" && pinnedShards > shards && `threads.cpus.shards names more cores than there are shards`,
    layout === "inline" && cpus.notifier !== undefined && "threads.cpus.notifier has no effect in the inline layout",
  ].filter((warning) => typeof warning === "string");
}

function pinsOf({ threads }: Config): [key: string, cpu: number][] {
  const { shards = [], ...others } = threads?.cpus ?? {};
  return [
    ...Object.entries(others).map(([thread, cpu]): [string, number] => [`threads.cpus.${thread}`, cpu]),
    ...shards.map((cpu, shard): [string, number] => [`threads.cpus.shards[${shard}]`, cpu]),
  ];
}
