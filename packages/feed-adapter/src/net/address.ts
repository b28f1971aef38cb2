import { connect, type Socket } from "node:net";
import { InputError } from "@quoteguard/core/model/input-error";

export interface Address {
  host: string;
  port: number;
}

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;

export function parseAddress(text: string): Address | undefined {
  const parts = HOST_AND_PORT.exec(text.trim());
  if (parts === null || Number(parts[3]) > 65_535) return undefined;
  return { host: parts[1] ?? parts[2], port: Number(parts[3]) };
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || /^(::ffff:)?127(\.\d+){3}$/.test(host);
}

const LISTEN_FAILURES: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Stop the program that has it, or choose another",
  EACCES: "this user may not open that port",
  EADDRNOTAVAIL: "that is not an address of this machine",
  ENOTFOUND: "that host name is not known",
};

/** Words for a failure to listen at the address that `listen.NAME` gives. */
export function listenError(name: string, address: Address, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const key = `listen.${name}`;
  return new InputError(
    `${key}: cannot listen on ${formatAddress(address)}: ${LISTEN_FAILURES[code] ?? `${message}`}`,
    key,
  );
}

export function connectTo(address: string): Socket {
  const { host, port } = parseAddress(address) as Address;
  return connect({ host, port, noDelay: true });
}
