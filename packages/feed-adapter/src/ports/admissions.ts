import { Cost, ENTRIES_PER_COST } from "../intake/pace.ts";
import type { Login } from "./roles.ts";

/** So 128 connections of one login are all in within the five seconds for which a client waits. */
const MAX_PAUSE_MS = 25;

/** Lets a connection in, and returns whether the notifier now has to greet it. */
type Admit = () => boolean;

/**
 * Lets each login's connections in one at a time. The notifier tells each of them all the blocks in force, and no purge
 * goes out meanwhile. So the next waits until that is done, and then for as long as its cost takes at the login's rate.
 */
export class Admissions {
  /** A login is here from the admission of a connection until the end of the pause that follows it. */
  private readonly waiting = new Map<Login, Admit[]>();

  /** `rate` is in units of `Cost`, a second. */
  constructor(private readonly rate: number) {}

  request(login: Login, admit: Admit): void {
    const queue = this.waiting.get(login);
    if (queue !== undefined) queue.push(admit);
    else this.admitNext(login, [admit]);
  }

  /** The notifier has greeted the login's latest connection. `entries` are as in its message. */
  greeted(login: Login, entries: number): void {
    const pauseMs = (1000 * (Cost.Login + entries / ENTRIES_PER_COST)) / this.rate;
    setTimeout(() => this.admitNext(login, this.waiting.get(login) ?? []), Math.min(pauseMs, MAX_PAUSE_MS));
  }

  private admitNext(login: Login, queue: Admit[]): void {
    this.waiting.set(login, queue);
    for (let admit = queue.shift(); admit !== undefined; admit = queue.shift()) if (admit()) return;
    this.waiting.delete(login);
  }
}
