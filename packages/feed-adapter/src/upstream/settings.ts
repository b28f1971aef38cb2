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

export interface FixFeedSettings extends ConnectionSettings {
  protocol: "fix";
  user?: string;
  senderCompId: string;
  targetCompId: string;
  senderSubId?: string;
  targetSubId?: string;
  badges: string[];
  version: "4.2" | "4.4";
  heartbeatSeconds: number;
  resetDaily: boolean;
}

export type FeedSettings = SqfFeedSettings | FixFeedSettings;

/** The feeds by name. */
export type UpstreamSettings = Record<string, FeedSettings>;
