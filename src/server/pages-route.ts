import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { negotiate } from "@fastify/accept-negotiator";
import { mime, send } from "@fastify/send";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { Problem } from "../common/problem.js";
import { varyBy } from "./compression.js";

type Page = "workbench" | "graphiql";

const WEB = fileURLToPath(new URL("../../dist/web/", import.meta.url));
const SECTIONS = ["explore", "models", "causes", "scenarios", "import", "data"];
/** The build leaves a compressed copy beside each script and style sheet. */
const SUFFIXES = { br: ".br", gzip: ".gz" };

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];
const POLICIES: Record<Page, string> = {
  workbench: [...POLICY, "style-src 'self'", "font-src 'self'"].join("; "),
  // GraphiQL's editor writes its own styles, and its fonts are embedded in its style sheet.
  graphiql: [...POLICY, "style-src 'self' 'unsafe-inline'", "font-src 'self' data:"].join("; "),
};

/** The workbench and the files of both pages. They hold no data, so they need no key. */
export function servePages(app: FastifyInstance): void {
  for (const page of ["workbench", "graphiql"] as const) {
    app.get<{ Params: { file: string } }>(`/assets/${page}/:file`, (request, reply) =>
      sendAsset(page, request.params.file, request, reply),
    );
  }
  for (const url of ["/", ...SECTIONS.flatMap((section) => [`/${section}`, `/${section}/*`])]) {
    app.get(url, (request, reply) => sendPage("workbench", request, reply));
  }
  app.setNotFoundHandler((request, reply) => {
    if (!wantsPage(request)) throw nothingHere();
    // The workbench says that it has no such view, and links to those that it has.
    return sendPage("workbench", request, reply.status(404));
  });
}

export function wantsPage({ method, headers }: FastifyRequest): boolean {
  return method === "GET" && headers.accept?.includes("text/html") === true;
}

/** A page names its files relative to its own address, so that it works under whatever path a proxy gives the server. */
export async function sendPage(page: Page, request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const depth = request.url.split("?", 1)[0].split("/").length - 2;
  const html = await readFile(join(WEB, page, "index.html"), "utf8");
  return reply
    .headers({ ...securityHeaders(page), "cache-control": "no-cache" })
    .type("text/html; charset=utf-8")
    .send(html.replaceAll('"/assets/', `"${"../".repeat(depth) || "./"}assets/`));
}

async function sendAsset(
  page: Page,
  file: string,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const isCode = /\.(js|css)$/.test(file);
  const encoding = isCode ? negotiate(request.headers["accept-encoding"] ?? "", ["br", "gzip"] as const) : null;
  const path = encodeURIComponent(file) + (encoding ? SUFFIXES[encoding] : "");
  const options = { root: join(WEB, page), index: false, cacheControl: false, contentType: false };
  const { type, statusCode, headers, stream } = await send(request.raw, path, options);
  if (type !== "file") throw nothingHere();

  const isNamedByContent = page === "workbench" && file !== "index.html";
  varyBy(reply, "Accept-Encoding");
  return reply
    .status(statusCode)
    .headers({
      ...headers,
      ...securityHeaders(page),
      ...(encoding && { "content-encoding": encoding }),
      "cache-control": isNamedByContent ? "public, max-age=31536000, immutable" : "no-cache",
    })
    .type(`${mime.getType(file) ?? "application/octet-stream"}${isCode ? "; charset=utf-8" : ""}`)
    .send(stream);
}

function securityHeaders(page: Page): Record<string, string> {
  return {
    "content-security-policy": POLICIES[page],
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
  };
}

function nothingHere(): Problem {
  return new Problem("NOT_FOUND", "Nothing is served here. The API is at /graphql.");
}
