import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { inject } from "vitest";

/** A new, empty database. */
export async function scratchDatabase() {
  const name = `graunt_test_${randomBytes(6).toString("hex")}`;
  const admin = postgres(inject("postgresUrl"), { max: 1 });
  await admin`create database ${admin(name)}`;
  const url = Object.assign(new URL(inject("postgresUrl")), { pathname: `/${name}` }).href;
  const sql = postgres(url, { max: 2, onnotice() {} });
  return {
    url,
    sql,
    async drop() {
      await sql.end();
      await admin`drop database ${admin(name)} with (force)`;
      await admin.end();
    },
  };
}
