import { expect, onTestFinished, test, vi } from "vitest";
import { Interruption } from "../../src/common/interruption.js";
import { yearOfShares } from "../../src/services/causes/share-year.js";
import { RequestBudget } from "../../src/services/context/request-budget.js";
import { Scope } from "../../src/services/context/scope.js";
import { getPopulation } from "../../src/services/data/populations.js";
import { observedMortality } from "../../src/services/mortality/source.js";
import { causesCsv } from "../support/causes.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const newQuery = () =>
  new Scope(
    api.server.services,
    { name: null, role: "READER" },
    Object.assign(new RequestBudget(), { isReadOnly: true }),
  );

test("a query that outlasts an import keeps its revision, and does not pass it on to later queries", async () => {
  const version = vi.spyOn(api.server.services.changes, "version", "get").mockReturnValue(-1);
  onTestFinished(() => version.mockRestore());
  const revisionIn = async (scope) => (await getPopulation(scope, { code: "SYN" })).revision;
  await api.import(syntheticCsv("SYN", 2000, 2000));
  const [reading, servedFromCache] = [newQuery(), newQuery()];
  expect([await revisionIn(reading), await revisionIn(servedFromCache)]).toEqual([1, 1]);

  await api.import(syntheticCsv("SYN", 2001, 2001));
  version.mockReturnValue(-2);
  expect([await revisionIn(reading), await revisionIn(newQuery()), await revisionIn(servedFromCache)]).toEqual([
    1, 2, 1,
  ]);
});

test("a query that is cancelled does not fail another that needs the same year of cause shares", async () => {
  const table = { ages: [0, 65], causes: { heart: [50, 500], rest: [150, 700] }, exposure: [1e5, 2e4] };
  for (const year of [2018, 2019]) await api.import(causesCsv("CAUSES", { ...table, year }));
  const [cancelled, other] = [newQuery(), newQuery()];
  const source = await observedMortality(other, await getPopulation(other, { code: "CAUSES" }), "FEMALE");
  const years = Promise.allSettled([cancelled, other].map((scope) => yearOfShares(scope, source, 2019)));
  cancelled.budget.end(new Interruption("CANCELLED", "The client has gone."));
  expect(await years).toMatchObject([{ reason: { code: "CANCELLED" } }, { value: 2019 }]);
});
