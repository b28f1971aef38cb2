import { InputError } from "@quoteguard/core/model/input-error";

/** A password in the file, or the name of the environment variable that holds it. */
export interface PasswordSettings {
  password?: string;
  passwordEnv?: string;
}

/**
 * @param path the keys that lead to these settings, for the error
 * @throws InputError if the variable is not set
 */
export function resolvePassword({ password, passwordEnv }: PasswordSettings, path: string): string | undefined {
  if (passwordEnv === undefined) return password;
  const value = process.env[passwordEnv];
  if (value) return value;
  throw new InputError(
    `${path}.passwordEnv: the environment variable ${passwordEnv} is not set`,
    `${path}.passwordEnv`,
  );
}
