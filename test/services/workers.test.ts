import { afterAll, expect, test } from "vitest";
import { SingleFlight } from "../../src/services/computing/single-flight.js";
import { Workers } from "../../src/services/computing/workers.js";

const workers = new Workers(1);
const TASK = { name: "readFiles", input: { files: [], selection: {} } };
afterAll(() => workers.close());

test("a caller with one task does not wait for all of another's", async () => {
  const order = [];
  const [many, few] = [{ name: "many" }, { name: "few" }];
  await Promise.all(
    [many, many, many, many, many, few].map((caller) => workers.run(TASK, caller).then(() => order.push(caller.name))),
  );
  expect(order.indexOf("few")).toBe(2);
});

test("the waiting tasks of a caller who has gone are dropped", async () => {
  const gone = new AbortController();
  const running = workers.run(TASK, {});
  const waiting = workers.run(TASK, {}, gone.signal);
  gone.abort(new Error("gone"));
  expect(workers.counts).toEqual({ busy: 1, waiting: 0 });
  await expect(waiting).rejects.toThrow("gone");
  await running;
});

test("a full queue refuses at once, by name", async () => {
  const results = await Promise.allSettled(Array.from({ length: 502 }, () => workers.run(TASK, {})));
  expect(results.filter((result) => result.status === "rejected")).toMatchObject([{ reason: { code: "BUSY" } }]);
});

test("shared work goes on while anyone waits for it, and stops when nobody does", async () => {
  const flights = new SingleFlight();
  const signals = [];
  const [first, second] = [new AbortController(), new AbortController()];
  const results = [first, second].map(({ signal }) =>
    flights.join("key", (shared) => new Promise(() => signals.push(shared)), signal),
  );
  first.abort();
  expect(signals.map((signal) => signal.aborted)).toEqual([false]);
  second.abort();
  expect(signals[0].aborted).toBe(true);
  expect((await Promise.allSettled(results)).map((result) => result.status)).toEqual(["rejected", "rejected"]);
});
