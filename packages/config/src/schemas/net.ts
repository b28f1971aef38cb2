import { parseAddress } from "@quoteguard/feed-adapter/net/address";
import { z } from "zod";

const EXPECTED = "expected HOST:PORT, such as 127.0.0.1:7401 or [::1]:7401";

export const addressSchema = z.string({ error: EXPECTED }).refine((text) => parseAddress(text) !== undefined, EXPECTED);

export const passwordShape = {
  password: z.string().min(1).optional(),
  passwordEnv: z
    .string()
    .regex(/^[A-Za-z_]\w*$/, "expected the name of an environment variable")
    .optional(),
};

export const tlsSchema = z.preprocess(
  (tls) => (tls === true ? {} : tls === false ? undefined : tls),
  z
    .strictObject({ caFile: z.string(), certFile: z.string(), keyFile: z.string(), serverName: z.string() })
    .partial()
    .refine(
      (tls) => (tls.certFile === undefined) === (tls.keyFile === undefined),
      "expected certFile and keyFile together",
    )
    .optional(),
);
