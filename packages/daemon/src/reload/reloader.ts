import { setTimeout as sleep } from "node:timers/promises";
import { describeChanges } from "@quoteguard/config/changes";
import type { DaemonConfig } from "@quoteguard/config/daemon-config";
import { InputError } from "@quoteguard/core/model/input-error";
import { count } from "@quoteguard/core/model/words";
import type { ReloadReport } from "@quoteguard/protocols/admin/actions";
import type { Logger } from "pino";
import type { Health } from "../health.ts";
import type { Mirror } from "../mirror/mirror.ts";
import { loadConfigAside } from "./load.ts";

/** A mirror that is behind must not hold up the next reload. */
const MIRROR_WAIT_MS = 10_000;

interface Reloadable {
  readonly config: DaemonConfig;
  readonly log: Logger;
  readonly health: Pick<Health, "setProblem">;
  readonly mirror: Pick<Mirror, "ask">;
  /** Resolves with the keys that take a restart. */
  reload(config: DaemonConfig): Promise<string[]>;
}

/** Who asked for a reload, and why. A signal has neither. */
interface Asker {
  user?: string;
  note?: string;
}

/** Reads the file again, one request at a time, and says what came of it: to the asker, in the log and in health. */
export class Reloader {
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly daemon: Reloadable) {}

  /** If it rejects, the old configuration stays in force, and health is red until a reload succeeds. */
  reload(asker: Asker = {}): Promise<ReloadReport> {
    const done = this.latest.then(() => this.attempt(asker));
    this.latest = done.catch(() => {});
    return done;
  }

  /** Limits that events have set outlive the file's, which is easily forgotten at a start or a reload. */
  async warnOfChangedLimits(): Promise<string[]> {
    const changed = await Promise.race([
      this.daemon.mirror.ask("limits", {}).catch(() => undefined),
      sleep(MIRROR_WAIT_MS, undefined, { ref: false }),
    ]);
    if (!changed?.total) return [];
    const looser = changed.items.filter((limit) => limit.looser.length > 0).length;
    const warning = `events have left ${count(changed.total, "set")} of limits in force in place of the file's, ${looser} of them looser: see \`quoteguard limits\``;
    this.daemon.log.warn(warning);
    return [warning];
  }

  private async attempt(asker: Asker): Promise<ReloadReport> {
    const { config: old, log, health } = this.daemon;
    if (old.path === undefined) throw new InputError("this daemon was not started from a file");
    let needRestart: string[];
    try {
      needRestart = await this.daemon.reload(await loadConfigAside(old.path));
    } catch (error) {
      const cause = error instanceof InputError ? { cause: error.message } : { err: error };
      // Anyone may read health, so the cause, which quotes the file, stays out of it.
      health.setProblem("reload", "the last reload failed, so the file is not in force: `quoteguard reload` says why");
      log.error({ ...asker, ...cause }, "reload failed: the old configuration stays in force");
      throw error;
    }
    const changes = describeChanges(old.file, this.daemon.config.file);
    health.setProblem("reload", undefined);
    log.info({ ...asker, changes }, "configuration reloaded");
    return { changes, needRestart, warnings: await this.warnOfChangedLimits() };
  }
}
