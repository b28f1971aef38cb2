import { z } from "zod";

export interface Address {
  host: string;
  port: number;
}

const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i;
const EXPECTED = "expected HOST:PORT, such as 127.0.0.1:7401 or [::1]:7401";

export function parseAddress(text: string): Address | undefined {
  const parts = HOST_AND_PORT.exec(text.trim());
  if (parts === null || Number(parts[3]) > 65_535) return undefined;
  return { host: parts[1] ?? parts[2], port: Number(parts[3]) };
}

export const addressSchema = z.string({ error: EXPECTED }).refine((text) => parseAddress(text) !== undefined, EXPECTED);
