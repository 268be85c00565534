import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { inject, onTestFinished } from "vitest";

/** A new, empty database. `options` are those of CREATE DATABASE. */
export async function scratchDatabase(options = "") {
  const name = `graunt_test_${randomBytes(6).toString("hex")}`;
  const admin = postgres(inject("postgresUrl"), { max: 1 });
  await admin.unsafe(`create database ${name} ${options}`);
  const url = Object.assign(new URL(inject("postgresUrl")), { pathname: `/${name}` }).href;
  const sql = postgres(url, { max: 2, onnotice() {} });
  return {
    name,
    url,
    sql,
    async drop(andThen?) {
      await sql.end();
      await admin`drop database ${admin(name)} with (force)`;
      await andThen?.(admin);
      await admin.end();
    },
  };
}

/** The same, dropped when the test ends. */
export async function emptyDatabase(options = "", afterDrop?) {
  const database = await scratchDatabase(options);
  onTestFinished(() => database.drop(afterDrop));
  return database;
}
