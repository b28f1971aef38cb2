import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { foldName } from "@quoteguard/core/records/directory";
import type { Login } from "./roles.ts";

/** A login and the digest of its password. It can be posted to a thread. */
export interface Account {
  login: Login;
  digest: Uint8Array;
}

export type LoginRefusal = "denied" | "throttled" | "crowded";

export const REFUSAL_MESSAGES: Record<LoginRefusal, string> = {
  denied: "the user or the password is wrong",
  throttled: "too many failed logins from this address: try again in a few seconds",
  crowded: "this login has as many connections as it may, which is limits.connectionsPerLogin",
};

const FREE_FAILURES = 5;
const TURN_MS = 500;
const MAX_WAIT_MS = 3000;
const FORGET_MS = 60_000;
const MAX_SUSPECTS = 10_000;

/** The failures of one user from one address. */
interface Suspect {
  failures: number;
  lastFailureMs: number;
  nextTurnMs: number;
}

/** Digests have one length, so that comparing them tells nothing about a password's. */
export function digestOf(password: string): Uint8Array {
  return createHash("sha256").update(password).digest();
}

/**
 * Checks passwords in constant time. After five failures for a user from an address, its attempts take turns, two a
 * second, whether right or wrong. That slows guessing and locks nobody out: the right password works at its turn.
 */
export class Logins {
  private accounts = new Map<string, Account>();
  private readonly suspects = new Map<string, Suspect>();
  private readonly decoy: Uint8Array = randomBytes(32);

  constructor(accounts: readonly Account[]) {
    this.replace(accounts);
  }

  /** A login that has not changed stays the same object, so `isCurrent` tells which connections must go. */
  replace(accounts: readonly Account[]): void {
    const entries = accounts.map((account): [string, Account] => {
      const name = foldName(account.login.user);
      const old = this.accounts.get(name);
      return [name, old !== undefined && isSameAccount(old, account) ? old : account];
    });
    this.accounts = new Map(entries);
  }

  find(user: string): Login | undefined {
    return this.accounts.get(foldName(user))?.login;
  }

  all(): Login[] {
    return [...this.accounts.values()].map(({ login }) => login);
  }

  isCurrent(login: Login): boolean {
    return this.find(login.user) === login;
  }

  /** `host` is the peer's address without its port. */
  async check(user: string, password: string, host: string): Promise<Login | LoginRefusal> {
    // Unknown users share one count, so that inventing names cannot crowd a real suspect out of the table.
    const key = `${host} ${this.find(user)?.user ?? ""}`;
    const waitMs = this.takeTurn(key);
    if (waitMs > MAX_WAIT_MS) return "throttled";
    if (waitMs > 0) await sleep(waitMs);
    const account = this.accounts.get(foldName(user));
    if (timingSafeEqual(digestOf(password), account?.digest ?? this.decoy) && account !== undefined) {
      this.suspects.delete(key);
      return account.login;
    }
    this.countFailure(key);
    return "denied";
  }

  private takeTurn(key: string): number {
    const nowMs = performance.now();
    const suspect = this.suspects.get(key);
    if (suspect === undefined) return 0;
    if (nowMs - suspect.lastFailureMs > FORGET_MS) suspect.failures = 0;
    if (suspect.failures < FREE_FAILURES) return 0;
    const turnMs = Math.max(suspect.nextTurnMs, nowMs);
    if (turnMs - nowMs <= MAX_WAIT_MS) suspect.nextTurnMs = turnMs + TURN_MS;
    return turnMs - nowMs;
  }

  private countFailure(key: string): void {
    const nowMs = performance.now();
    const { failures = 0, nextTurnMs = 0 } = this.suspects.get(key) ?? {};
    this.suspects.delete(key);
    if (this.suspects.size === MAX_SUSPECTS) this.suspects.delete(this.suspects.keys().next().value as string);
    this.suspects.set(key, {
      failures: failures + 1,
      lastFailureMs: nowMs,
      nextTurnMs: Math.max(nextTurnMs, nowMs + TURN_MS),
    });
  }
}

function isSameAccount(a: Account, b: Account): boolean {
  return JSON.stringify(a.login) === JSON.stringify(b.login) && timingSafeEqual(a.digest, b.digest);
}
