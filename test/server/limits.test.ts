import { getIntrospectionQuery } from "graphql";
import { beforeAll, describe, expect, test } from "vitest";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const times = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join(" ");

describe("at the default limits", () => {
  const api = useServer();
  beforeAll(() => api.import(syntheticCsv("SYN")));

  test("introspection works", async () => {
    expect(
      (await api.query(getIntrospectionQuery({ descriptions: true, oneOf: true }))).__schema.types.length,
    ).toBeGreaterThan(20);
  });

  test.each([
    ["20 levels", `{ population(code: "SYN") ${"{ parent ".repeat(25)} { code } ${"}".repeat(25)} }`],
    ["20 levels", `${"{ a ".repeat(30_000)}${"}".repeat(30_000)}`],
    ["1000 aliases", `{ ${times(1001, (i) => `a${i}: __typename`)} }`],
    ["100 repeats", `{ ${times(5000, () => "__typename")} }`],
    [
      "100 repeats",
      `{ ...f0 } ${times(15, (i) => `fragment f${i} on Query { __typename ...f${i + 1} ...f${i + 1} }`)}`,
    ],
    ["100000 tokens", `{ lifeTable(input: { ages: [${times(100_001, () => 0)}] }) { lifeExpectancy } }`],
    ["100000 tokens", `${"#\n".repeat(100_001)} { __typename }`],
    ["1000 fragments", `{ __typename } ${times(1001, (i) => `fragment f${i} on Query { __typename }`)}`],
    ["values to compare", `{ ${times(100, () => `lifeTable(input: { ages: [${times(30, () => 0)}] }) { sex }`)} }`],
  ])("a query beyond %s is refused by name (%#)", async (limit, query) => {
    expect(await api.error(query)).toEqual({ code: "QUERY_TOO_COMPLEX", message: expect.stringContaining(limit) });
  });

  test("the same limits hold over GET, even in an address with a stray percent sign", async () => {
    const response = await fetch(`${api.server.url}/graphql?query=%7B${"a%20".repeat(101)}%7D%23%`);
    expect((await response.json()).errors[0].extensions.code).toBe("QUERY_TOO_COMPLEX");
  });

  test("an answer that would be too large gets one error", async () => {
    const table = `fragment t on LifeTable { ${times(9, (i) => `c${i}: columns { age width mx qx ax lx dx Lx Tx ex }`)} }`;
    const tables = times(
      20,
      (i) => `t${i}: lifeTable(year: 2000, options: { ages: $ages, closure: KANNISTO }) { ...t }`,
    );
    const query = `query ($ages: [Int!]) { populations { nodes { mortality(sex: MALE) { ${tables} } } } } ${table}`;
    await api.import(
      Array.from({ length: 20 }, (_, i) => ({ name: `${i}.csv`, text: syntheticCsv(`P${i}`, 2000, 2000) })),
    );
    const { errors, data } = await api.request(query, { ages: Array.from({ length: 100 }, (_, i) => i) });
    expect({ data, errors }).toMatchObject({ data: null, errors: [{ extensions: { code: "ANSWER_TOO_LARGE" } }] });
  });

  test("variables with too many values are refused before they are checked", async () => {
    const query = "query ($ages: [Int!]!) { lifeTable(input: { ages: $ages }) { lifeExpectancy } }";
    expect(await api.request(query, { ages: Array(100_001).fill(0) })).toMatchObject({
      status: 400,
      errors: [
        { message: expect.stringContaining("values in its variables"), extensions: { code: "QUERY_TOO_COMPLEX" } },
      ],
    });
  });

  test("errors have a line and a column, except in a very long query", async () => {
    const locations = async (lines) => (await api.request(`${"\n".repeat(lines)}{ nothing }`)).errors[0].locations;
    expect([await locations(2), await locations(20_000)]).toEqual([[{ line: 3, column: 3 }], undefined]);
  });

  test("a cycle of regions and their parent is answered while it is small, and then refused", async () => {
    const rows = times(81, (i) => `R${i},LAND,male,2000,0+,10,1000\n`).replaceAll(" ", "");
    await api.import(`population,parent,sex,year,age,deaths,exposure\nLAND,,male,2000,0+,810,81000\n${rows}`);
    const cycle = (levels) =>
      `{ population(code: "LAND") { ${"regions { parent { ".repeat(levels)} code ${"} } ".repeat(levels)} } }`;
    expect(JSON.stringify(await api.query(cycle(2))).match(/LAND/g)).toHaveLength(81 * 81);
    expect(await api.request(cycle(8))).toMatchObject({
      data: null,
      errors: [{ extensions: { code: "ANSWER_TOO_LARGE" } }],
    });
  });

  test("a long alias counts by its length", async () => {
    const query = `{ __schema { types { fields { ${"a".repeat(200_000)}: name } } } }`;
    expect((await api.error(query)).code).toBe("ANSWER_TOO_LARGE");
  });

  test("only an admin may send a large body", async () => {
    const variables = { padding: "x".repeat(4_100_000) };
    expect(await api.request("{ __typename }", variables, null)).toMatchObject({
      status: 413,
      errors: [{ message: expect.stringContaining("4 MB") }],
    });
    expect((await api.request("{ __typename }", variables)).status).toBe(200);
  });

  test("a body of unstated length has the same limit", async () => {
    const body = new Blob([JSON.stringify({ query: "{ __typename }", padding: "x".repeat(4_100_000) })]).stream();
    const options = { method: "POST", headers: { "content-type": "application/json" }, body, duplex: "half" };
    expect((await fetch(`${api.server.url}/graphql`, options)).status).toBe(413);
  });
});

describe("with a rate limit", () => {
  const api = useServer({ GRAUNT_RATE_LIMIT: "3" });

  test("each key and each address has its own count, and health checks have none", async () => {
    const statuses = [];
    for (let i = 0; i < 4; i++) statuses.push((await api.request(`{ a${i}: __typename }`, {}, null)).status);
    expect(statuses).toEqual([200, 200, 200, 429]);
    expect(await api.error("{ b: __typename }", {}, null)).toMatchObject({
      code: "RATE_LIMIT",
      message: expect.stringContaining("3 requests a minute"),
    });
    expect((await api.request("{ b: __typename }")).status).toBe(200);
    expect((await fetch(`${api.server.url}/healthz`)).status).toBe(200);
  });
});
