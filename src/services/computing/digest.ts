import { createHash } from "node:crypto";
import { stringify } from "safe-stable-stringify";

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The same for equal plain data, whatever the order of its keys. */
export function digestOf(data: object): string {
  return sha256(stringify(data) ?? "");
}
