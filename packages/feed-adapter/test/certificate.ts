import { execFileSync } from "node:child_process";

/** Writes a self-signed certificate into `dir`, and returns the `tls` setting. It needs openssl, so it is for peer tests. */
export function writeCertificate(dir, subjectAltName = "IP:127.0.0.1") {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem";
  const subject = `-subj /CN=test -addext subjectAltName=${subjectAltName}`;
  execFileSync("openssl", `${request} ${subject}`.split(" "), { cwd: dir, stdio: "ignore" });
  return { certFile: "cert.pem", keyFile: "key.pem" };
}
