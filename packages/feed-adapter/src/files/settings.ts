import type { Settings } from "@quoteguard/core/model/settings";
import type { FixSettings } from "@quoteguard/protocols/fix/settings";

/** The `input` section: what cannot be guessed about a CSV or JSON Lines file. */
export interface InputSettings {
  /** Our field, and the title of the file's column for it. */
  columns?: Record<string, string>;
  /** For a file with no such column, and for the fills of a FIX log that name no account. */
  badge?: string;
  /** By title: a row with any other value in that column is passed over. */
  only?: Record<string, string[]>;
  /** For a file with no side: a negative quantity is a sale, and any other a purchase. */
  sideFromSign?: boolean;
}

/** The part of the configuration that bears on reading a file. */
export interface FileSettings extends Settings {
  fix?: FixSettings;
  input?: InputSettings;
}
