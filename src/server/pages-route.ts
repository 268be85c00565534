import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import staticFiles from "@fastify/static";
import type { FastifyInstance, FastifyReply } from "fastify";

const WEB = fileURLToPath(new URL("../../dist/web/", import.meta.url));
const SECTIONS = ["explore", "models", "causes", "scenarios", "import"];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];
const WORKBENCH_POLICY = [...POLICY, "style-src 'self'", "font-src 'self'"].join("; ");
/** GraphiQL's editor writes its own styles, and its fonts are embedded in its style sheet. */
const GRAPHIQL_POLICY = [...POLICY, "style-src 'self' 'unsafe-inline'", "font-src 'self' data:"].join("; ");

/** The workbench and the files of both pages. They hold no data, so they need no key. */
export async function servePages(app: FastifyInstance): Promise<void> {
  await app.register(staticFiles, {
    root: WEB,
    prefix: "/assets/",
    index: false,
    preCompressed: true,
    cacheControl: false,
    setHeaders,
  });
  for (const url of ["/", ...SECTIONS.flatMap((section) => [`/${section}`, `/${section}/*`])]) {
    app.get(url, (_, reply) => reply.sendFile("workbench/index.html"));
  }
}

function setHeaders(reply: FastifyReply, path: string): void {
  const isWorkbench = basename(dirname(path)) === "workbench";
  const isNamedByContent = isWorkbench && basename(path) !== "index.html";
  reply.headers({
    "cache-control": isNamedByContent ? "public, max-age=31536000, immutable" : "no-cache",
    "content-security-policy": isWorkbench ? WORKBENCH_POLICY : GRAPHIQL_POLICY,
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
  });
}
