import { timingSafeEqual } from "node:crypto";

const FREE_GUESSES = 5;
const TURN_MS = 500;
const MAX_WAIT_MS = 3000;
const FORGET_MS = 60_000;
const MAX_SUSPECTS = 10_000;
const KEPT_GUESSES = 8;

/** The attempts for one user from one address since its last success. */
interface Suspect {
  /** The digests of the latest passwords that differed, oldest first. */
  guesses: Uint8Array[];
  lastGuessMs: number;
  nextTurnMs: number;
}

/**
 * Slows guessing. After five different passwords for a user from an address, further ones take turns, two a second,
 * whether right or wrong. A password that was just tried is no new guess and uses up no turn, so an engine that keeps
 * trying an old one shuts nobody out. It waits all the same, or its answer would show what others have tried.
 */
export class Suspects {
  /** The one whose last guess is oldest comes first. */
  private readonly suspects = new Map<string, Suspect>();

  /** Returns how long the attempt must wait, or `undefined` if that is too long. */
  takeTurn(key: string, digest: Uint8Array): number | undefined {
    const nowMs = performance.now();
    const known = this.suspects.get(key);
    const { guesses = [], nextTurnMs = 0 } = known !== undefined && nowMs - known.lastGuessMs <= FORGET_MS ? known : {};
    const waitMs = guesses.length < FREE_GUESSES ? 0 : Math.max(nextTurnMs - nowMs, 0);
    if (waitMs > MAX_WAIT_MS) return undefined;
    if (guesses.some((guess) => timingSafeEqual(guess, digest))) return waitMs;
    this.suspects.delete(key);
    if (this.suspects.size === MAX_SUSPECTS) this.suspects.delete(this.suspects.keys().next().value as string);
    this.suspects.set(key, {
      guesses: [...guesses, digest].slice(-KEPT_GUESSES),
      lastGuessMs: nowMs,
      nextTurnMs: nowMs + waitMs + TURN_MS,
    });
    return waitMs;
  }

  clear(key: string): void {
    this.suspects.delete(key);
  }
}
