import { fileURLToPath } from "node:url";
import staticFiles from "@fastify/static";
import type { FastifyInstance } from "fastify";

const WEB = fileURLToPath(new URL("../../dist/web/", import.meta.url));

/** The pages and their scripts. They hold no data, so they need no key. */
export async function servePages(app: FastifyInstance): Promise<void> {
  await app.register(staticFiles, { root: WEB, prefix: "/assets/" });
  app.get("/", (_, reply) => reply.redirect("/graphql"));
}
