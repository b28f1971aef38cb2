import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { foldName } from "@quoteguard/core/records/directory";
import type { Login } from "./roles.ts";
import { Suspects } from "./suspects.ts";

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

/** That of the staff password which `init` writes. No rate of guesses finds a random one of this length. */
const UNGUESSABLE_LENGTH = 24;

/** Digests have one length, so that comparing them tells nothing about a password's. */
export function digestOf(password: string): Uint8Array {
  return createHash("sha256").update(password).digest();
}

/** Checks passwords in constant time, and slows the guessing of those that are short enough to be guessed. */
export class Logins {
  private accounts = new Map<string, Account>();
  private readonly suspects: Suspects = new Suspects();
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
    const digest = digestOf(password);
    const owner = this.ownerOf(user, digest);
    if (owner !== undefined && password.length >= UNGUESSABLE_LENGTH) return owner;
    // Unknown users share one count, so that inventing names cannot crowd a real suspect out of the table.
    const key = `${host} ${this.find(user)?.user ?? ""}`;
    const waitMs = this.suspects.takeTurn(key, digest);
    if (waitMs === undefined) return "throttled";
    if (waitMs > 0) await sleep(waitMs);
    // A reload may have come meanwhile.
    const login = this.ownerOf(user, digest);
    if (login !== undefined) this.suspects.clear(key);
    return login ?? "denied";
  }

  private ownerOf(user: string, digest: Uint8Array): Login | undefined {
    const account = this.accounts.get(foldName(user));
    return timingSafeEqual(digest, account?.digest ?? this.decoy) ? account?.login : undefined;
  }
}

function isSameAccount(a: Account, b: Account): boolean {
  return JSON.stringify(a.login) === JSON.stringify(b.login) && timingSafeEqual(a.digest, b.digest);
}
