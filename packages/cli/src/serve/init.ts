import { randomInt } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { DEFAULT_DATA_DIR, DEFAULT_LISTEN } from "@quoteguard/config/daemon-config";
import { InputError } from "@quoteguard/core/model/input-error";
import { PASSWORD_LENGTH } from "@quoteguard/protocols/soupbintcp/login";

/** Without the characters that are easily mistaken for each other. */
const ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz23456789";
const LONG_PASSWORD_LENGTH = 24;
const OWNER_ONLY = 0o600;

function freshPassword(length: number): string {
  return Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}

function exampleConfig(): string {
  return `# quoteguard's configuration. It holds passwords: keep it private.
# Check it with \`quoteguard check\`. After a change, \`quoteguard reload\` puts thresholds and logins in force.

listen:                     # Only this machine can reach these. Set tls before you open them wider.
  lines: ${DEFAULT_LISTEN.lines}     # JSON Lines
  sqf: ${DEFAULT_LISTEN.sqf}       # SQF over SoupBinTCP
  http: ${DEFAULT_LISTEN.http}      # the console, the admin API, /metrics and /healthz
# tls: { certFile: cert.pem, keyFile: key.pem }

dataDir: ./${DEFAULT_DATA_DIR}             # The journal. Relative paths start from this file's folder.

# Write \`passwordEnv: NAME\` in place of \`password\` to take it from the environment.
# For SQF a user has at most 6 characters, a password 10 and a badge 4.
logins:
  engine:                   # Sends fills and quotes for any badge, and hears of everything.
    role: feed
    mayLoosen: false
    password: "${freshPassword(PASSWORD_LENGTH)}"
    # required: true        # Purge every badge if this login is silent for timeoutMs.
    # timeoutMs: 5000
  mm01:                     # Quotes for its own badges, and hears only of those.
    role: market-maker
    badges: [MM01]
    mayLoosen: false        # It may tighten its limits, but never go beyond those in this file.
    password: "${freshPassword(PASSWORD_LENGTH)}"
  ops:                      # The only role that can lift a lock.
    role: staff
    password: "${freshPassword(LONG_PASSWORD_LENGTH)}"
  clr1:                     # Hears when a group that it clears for is locked or let back in.
    role: clearing
    clearingFirm: CLR1
    password: "${freshPassword(LONG_PASSWORD_LENGTH)}"

# The figures below are examples, not advice. A counter trips when it exceeds its threshold.
thresholds:                 # For any badge without its own.
  periodMs: 1000            # The rolling window, from 1 to 30,000.
  volume: 500               # Contracts bought plus sold in one class.
  netting: every-period     # Each execution starts a period, as in the rule. It never trips later than trailing.

badges:
  MM01:
    thresholds: { periodMs: 5000, percentage: 100, volume: 250, delta: 200, vega: 150, netting: every-period }
    # classes:              # A class's set replaces the badge's whole.
    #   SPY: { periodMs: 1000, volume: 1000 }

groups:
  ACME:
    badges: [MM01]
    multiTrigger: { periodMs: 10000, triggers: 2 }   # A third trip within 10 s locks the group.
    # thresholds: { periodMs: 1000, volume: 800, netting: every-period }   # Over all its badges, in each class.
    clearingFirm: CLR1

# classes:                  # Roots that count as one class.
#   SPX: [SPX, SPXW]
`;
}

/** Writes a configuration that only its owner can read. It never replaces a file. */
export function init(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, exampleConfig(), { flag: "wx", mode: OWNER_ONLY });
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    const exists = code === "EEXIST" && syscall === "open";
    throw new InputError(
      `${path}: ${exists ? "it already exists, and was left as it is" : `cannot be written: ${message}`}`,
    );
  }
  console.log(`Wrote ${path}, with fresh passwords for the logins engine, mm01, ops and clr1.`);
  console.log(`Set your thresholds in it, then run: quoteguard serve --config ${path}`);
}
