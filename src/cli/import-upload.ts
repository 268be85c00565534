import { once } from "node:events";
import { openAsBlob } from "node:fs";
import { type IncomingMessage, request as requestHttp } from "node:http";
import { request as requestHttps } from "node:https";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import type { ErrorCode } from "../common/error-codes.js";
import { type Fault, Problem } from "../common/problem.js";
import { Refusal } from "../services/context/outcome.js";
import type { ImportRequest } from "../services/imports/create.js";
import type { ImportReport } from "../services/imports/report.js";

interface Answer {
  readonly import?: ImportReport | null;
  readonly userErrors?: readonly Fault[];
  readonly errors?: readonly { message: string; extensions: { code: ErrorCode } }[];
}

/** Streams the input's files from their paths to a running server. `onSent` is told the bytes sent so far. */
export async function upload(
  server: string,
  input: ImportRequest,
  paths: readonly string[],
  onSent: (bytes: number) => void,
): Promise<ImportReport> {
  const key = process.env.GRAUNT_KEY ?? process.env.GRAUNT_ADMIN_KEY;
  if (!key) throw new Problem("UNAUTHENTICATED", "Set GRAUNT_KEY to a key with role ADMIN.");
  if (!/^https?:\/\//.test(server) || !URL.canParse(server))
    throw new Problem("INVALID_INPUT", "Give --server as an address such as http://localhost:4000.");
  const url = new URL(`${server.replace(/\/(graphql\/?)?$/, "")}/imports`);

  const form = new FormData();
  form.set("input", JSON.stringify(input));
  for (const [i, { name }] of input.files.entries()) form.append("file", await openAsBlob(paths[i]), name);
  const encoded = new Response(form);
  const headers = { authorization: `Bearer ${key}`, "content-type": encoded.headers.get("content-type") ?? "" };

  // Uses node:http, because fetch gives up on an answer that takes five minutes.
  const request = (url.protocol === "https:" ? requestHttps : requestHttp)(url, { method: "POST", headers });
  const body = Readable.from(encoded.body ?? []);
  let sent = 0;
  body.on("data", (chunk: Uint8Array) => onSent((sent += chunk.length))).pipe(request);
  const answer = await once(request, "response")
    .then(async ([response]) => {
      // A server that refuses at once closes the connection on the rest of the body.
      request.on("error", () => {});
      return JSON.parse(await text(response as IncomingMessage)) as Answer;
    })
    .catch((error: Error) => {
      throw new Problem(
        "UNAVAILABLE",
        `No Graunt server answered at ${url.origin}: ${error.message}. If one runs there, check that the key has role ADMIN.`,
      );
    })
    .finally(() => body.destroy());

  if (answer.import) return answer.import;
  const faults =
    answer.userErrors ?? answer.errors?.map(({ message, extensions }) => ({ message, code: extensions.code }));
  throw faults ? new Refusal(faults) : new Problem("UNAVAILABLE", `${url.origin} is not a Graunt server.`);
}
