import { defineConfig } from "prisma/config";

export default defineConfig({
  schema: "prisma",
  migrations: { path: "prisma/migrations" },
  // Generating the client needs a URL but never connects to it.
  datasource: { url: process.env.DATABASE_URL || "postgresql://localhost/graunt" },
});
