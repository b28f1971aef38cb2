import type { FixSettings } from "@quoteguard/protocols/fix/settings";
import type { PasswordSettings } from "../net/password.ts";

export interface ClientTlsSettings {
  caFile?: string;
  certFile?: string;
  keyFile?: string;
  serverName?: string;
}

/** How the daemon reaches a server. */
export interface ConnectionSettings extends PasswordSettings {
  address: string;
  tls?: ClientTlsSettings;
  /** The silence after which the server counts as lost. */
  timeoutMs: number;
}

export interface SqfFeedSettings extends ConnectionSettings {
  protocol: "sqf";
  user: string;
  badges: string[];
  /** Of SoupBinTCP. */
  version: "4.1" | "3.00";
}

export interface FixSessionSettings extends ConnectionSettings {
  user?: string;
  senderCompId: string;
  targetCompId: string;
  senderSubId?: string;
  targetSubId?: string;
  version: "4.2" | "4.4" | "FIXT.1.1";
  /** Further fields of the Logon, by tag. */
  logonFields?: Record<string, string>;
  heartbeatSeconds: number;
  resetDaily: boolean;
}

export interface FixFeedSettings extends FixSessionSettings {
  protocol: "fix";
  badges: string[];
  /** In place of the configuration's own `fix`. */
  fix?: FixSettings;
}

export type FeedSettings = SqfFeedSettings | FixFeedSettings;

/** The feeds by name. */
export type UpstreamSettings = Record<string, FeedSettings>;
