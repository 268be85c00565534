import { expect, onTestFinished, test } from "vitest";
import { isOutage } from "../../src/store/faults.js";
import { openPool } from "../../src/store/pool.js";
import { emptyDatabase } from "../support/database.js";
import { eventually } from "../support/eventually.js";
import { relayTo } from "../support/relay.js";

async function relayedPool(answerMs = 60_000) {
  const { url, sql } = await emptyDatabase();
  const relay = await relayTo(url);
  const pool = openPool(relay.url, { size: 2, onError() {}, patience: { silenceMs: 50, answerMs } });
  const client = await pool.driver.connect();
  onTestFinished(() => pool.close());
  return { sql, relay, pool, client };
}

test("a slow query is left to finish", async () => {
  const { client } = await relayedPool();
  expect((await client.query("select 1 as one from pg_sleep(0.5)")).rows).toEqual([{ one: 1 }]);
  client.release();
});

test("a connection that is silently lost fails as an outage, gives up its locks, and is replaced", async () => {
  const { sql, relay, pool, client } = await relayedPool();
  await client.query("begin; select pg_advisory_xact_lock(1)");
  relay.lose();
  await expect(client.query("commit")).rejects.toSatisfy(isOutage);
  client.release();
  await eventually(async () => expect((await sql`select pg_try_advisory_xact_lock(1) as free`)[0].free).toBe(true));
  expect((await pool.driver.query("select")).rowCount).toBe(1);
});

test("a query to a frozen server fails as an outage", async () => {
  const { relay, client } = await relayedPool(100);
  relay.freeze();
  await expect(client.query("select")).rejects.toSatisfy(isOutage);
  client.release();
});
