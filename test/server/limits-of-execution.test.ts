// Walks the schema, so that fields which are added later are covered too. The schema's own types are executed with
// stand-in resolvers, since no stored data could make every list long and every field slow.
import { assertObjectType, buildSchema, execute, getNamedType, isEnumType, parse, printSchema } from "graphql";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Interruption } from "../../src/common/interruption.js";
import { stringifyInPieces } from "../../src/graphql/answer-text.js";
import { boundExecution } from "../../src/graphql/bounded-execution.js";
import { getSchema } from "../../src/graphql/schema.js";
import { gateOf } from "../../src/services/context/gate.js";
import { Pacer } from "../../src/services/context/pacer.js";
import { RequestBudget } from "../../src/services/context/request-budget.js";
import { Scope } from "../../src/services/context/scope.js";
import { along, cyclesOfLists, fieldsOf, isList, shortestPath } from "../support/schema-walk.js";

const VALUES = 5000;
const LIST_LENGTH = 50;
/** A slow field's time on the tests' clock, against a slice of 10 ms. */
const SLOW_MS = 4;

const isMutation = ({ type }) => type.name === "Mutation";
const isIntrospection = ({ type }) => type.name.startsWith("__");
const times = (count, write) => Array.from({ length: count }, (_, i) => write(i));

const schema = buildSchema(printSchema(getSchema()));
const fields = fieldsOf(schema).filter((each) => !isIntrospection(each));
let onResolve;
for (const each of fields) {
  const named = getNamedType(each.field.type);
  const leaf = isEnumType(named) ? named.getValues()[0].value : 1;
  const item = () => (each.targets.length > 0 ? { __typename: each.targets[0].name } : leaf);
  const depth = String(each.field.type).split("[").length - 1;
  const value = (level) => (level === 0 ? item() : times(onResolve.listLength, () => value(level - 1)));
  each.field.args = each.field.args.map((parameter) => ({ ...parameter, defaultValue: null }));
  each.field.resolve = () => onResolve(each, value(depth));
}
boundExecution(schema);

function scopeOf(values = VALUES) {
  const budget = Object.assign(new RequestBudget({ cost: Infinity, values }), { isReadOnly: true });
  return new Scope({ computer: { within: () => null } }, { role: "READER" }, budget);
}

/** Runs a selection on any type, as though that were the query. */
function run(type, selection, scope, listLength, resolve) {
  onResolve = Object.assign(resolve, { listLength });
  const rooted = Object.assign(Object.create(schema), { getRootType: () => type, __validationErrors: [] });
  return execute({ schema: rooted, document: parse(`{ ${selection} }`), rootValue: {}, contextValue: scope });
}

afterEach(() => void vi.restoreAllMocks());

describe("a cycle of lists", () => {
  const cycles = cyclesOfLists(fields);

  test("is found wherever the schema has one", () => {
    expect(cycles.map(([list]) => list.name)).toEqual(
      expect.arrayContaining(["Population.regions", "Import.populations", "ScenarioConnection.edges"]),
    );
  });

  describe.each([
    ["at hand", (value) => value],
    ["awaited", (value) => Promise.resolve(value)],
  ])("whose results are %s", (_, give) => {
    test.each(cycles.map((cycle) => [cycle.map(({ name }) => name).join(" > "), cycle]))(
      "is refused before more fields are resolved than the limit allows: %s",
      async (_, cycle) => {
        const scope = scopeOf();
        let calls = 0;
        await run(cycle[0].type, along(times(4, () => cycle).flat()), scope, LIST_LENGTH, (_, value) => {
          calls++;
          return give(value);
        });
        expect(scope.budget.ending?.code).toBe("ANSWER_TOO_LARGE");
        expect(calls).toBeLessThan(VALUES);
      },
    );
  });
});

test("every list is charged for its items, through fragments too, before any of them is resolved", async () => {
  const uncharged = [];
  for (const list of fields.filter((each) => isList(each) && each.field.name !== "userErrors")) {
    const scope = scopeOf(list.targets.length > 0 ? 400 : 40);
    const inner = `... { ${times(10, (i) => `a${i}: __typename`).join(" ")} }`;
    const { data } = await run(list.type, along([list], inner), scope, LIST_LENGTH, (_, value) => value);
    if (scope.budget.ending?.code !== "ANSWER_TOO_LARGE" || data?.[list.field.name]) uncharged.push(list.name);
  }
  expect(uncharged).toEqual([]);
});

test("every field, were it slow, would let the event loop turn and stop at the time limit", async () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const unpaced = [];
  for (const slow of fields.filter((each) => !isMutation(each) && each.field.name !== "userErrors")) {
    const scope = scopeOf();
    const selection = times(10, (i) => `a${i}: ${slow.field.name} ${slow.targets.length > 0 ? "{ __typename }" : ""}`);
    await new Promise(setImmediate);
    const started = now;
    setImmediate(() => scope.budget.end(new Interruption("TIME_LIMIT", "")));
    await run(slow.type, selection.join(" "), scope, 1, (_, value) => {
      now += SLOW_MS;
      return value;
    });
    if (now - started !== 3 * SLOW_MS) unpaced.push(slow.name);
  }
  expect(unpaced).toEqual([]);
});

test("the served schema has every object and field under these bounds, introspection included", async () => {
  const scope = scopeOf();
  scope.budget.end(new Interruption("TIME_LIMIT", ""));
  const isStopped = (call) =>
    Promise.resolve(call).then(
      () => false,
      (error) => error.message === "Abandoned.",
    );
  const loose = [];
  for (const each of fieldsOf(getSchema()).filter((each) => !isMutation(each) && each.field.name !== "userErrors")) {
    const calls = [each.type.isTypeOf({}, scope), each.field.resolve({}, {}, scope)];
    if ((await Promise.all(calls.map(isStopped))).includes(false)) loose.push(each.name);
  }
  expect(loose).toEqual([]);
});

test("an answer that is resolved over many slices is the same as one resolved at once", async () => {
  const [query, population] = ["Query", "Population"].map((name) => assertObjectType(schema.getType(name)));
  const selection = along(shortestPath(fields, query, population), "code regions { name parts { code } revision }");
  const answer = () => run(query, selection, scopeOf(), 5, (_, value) => value);
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockReturnValue(now);
  const atOnce = JSON.stringify(await answer());
  clock.mockImplementation(() => (now += 1));
  expect(JSON.stringify(await answer())).toBe(atOnce);
  expect(atOnce.match(/code/g)).toHaveLength(26);
});

test("a large answer is written exactly as JSON.stringify would", async () => {
  const row = (i) => ({
    'a"b': i / 7,
    text: "é\n",
    none: null,
    empty: [],
    at: new Date(i),
    left: undefined,
    in: [[1], {}],
  });
  const answer = { data: { rows: [...times(2000, row), null, undefined] } };
  expect(await stringifyInPieces(answer, new Pacer())).toBe(JSON.stringify(answer));
});

test("a long loop lets the event loop turn, and stops at a limit", async () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  const { budget } = scopeOf();
  const slowly = (i) => {
    now += SLOW_MS;
    return 2 * i;
  };
  expect(await budget.mapInTurns(times(7, Number), slowly)).toEqual([0, 2, 4, 6, 8, 10, 12]);
  await new Promise(setImmediate);
  const started = now;
  setImmediate(() => budget.end(new Interruption("TIME_LIMIT", "")));
  await expect(budget.mapInTurns(times(100, Number), slowly)).rejects.toMatchObject({ code: "TIME_LIMIT" });
  expect(now - started).toBe(3 * SLOW_MS);
});

test("a request sends only a few reads at once, and none after it is abandoned", async () => {
  const { budget } = scopeOf();
  const gate = gateOf(budget, 3);
  const sent = [];
  const reads = times(10, () => gate(() => new Promise((resolve) => sent.push(resolve))));
  await vi.waitFor(() => expect(sent).toHaveLength(3));
  budget.end(new Interruption("TIME_LIMIT", ""));
  for (const answer of sent) answer();
  const outcomes = await Promise.allSettled(reads);
  expect([sent.length, outcomes.filter(({ status }) => status === "rejected").length]).toEqual([3, 7]);
});
