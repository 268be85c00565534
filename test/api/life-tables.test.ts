import { describe, expect, test } from "vitest";
import { sequence, sum } from "../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { tableOf } from "../support/studies.js";

const api = useServer();
const ABRIDGED = [0, 1, ...sequence(5, 85, 5)];
const gompertz = (age) => 0.00003 * Math.exp(0.1 * age);
const failure = (input, selection = "lifeExpectancy") =>
  api.error(`query ($input: LifeTableInput!) { lifeTable(input: $input) { ${selection} } }`, { input });

describe("faults that other tools have had", () => {
  test("a high rate in a wide group leaves q below 1", async () => {
    const input = { ages: [85, 90], deaths: [50, 40], exposure: [100, 50], ax: [2.5, 1] };
    const { rows, warnings } = await tableOf(api, input, "rows { qx } warnings { code }");
    expectWithin(rows[0].qx, 0.9179, 5e-5);
    expect(codesOf(warnings)).toContain("CONSTANT_HAZARD_USED");
  });

  test("the last row is open, and a0 follows a named rule", async () => {
    const input = { sex: "MALE", ages: [0, 1, 85], deaths: [10, 100, 200], exposure: [1000, 20000, 1000] };
    const { rows, method } = await tableOf(api, input, "rows { qx ax ex } method { a0 }");
    expect([rows[2].qx, rows[2].ex, method.a0]).toEqual([1, 5, "ANDREEV_KINGKADE"]);
    expectWithin(rows[0].ax, 0.1293, 5e-5);
  });

  test.each([
    [{}, "CONSTANT_RATE"],
    [{ closure: "KANNISTO" }, "KANNISTO"],
    [{ closure: "THREE_POINT_GOMPERTZ" }, "THREE_POINT_GOMPERTZ"],
    [{ closureLaw: { law: "BEARD" } }, "LAW"],
  ])("rates 1%% lower raise life expectancy slightly at every age under %j", async (options, method) => {
    const ages = sequence(0, 100);
    const [base, lower] = await Promise.all(
      [1, 0.99].map((factor) =>
        tableOf(
          api,
          { ages, mx: ages.map((age) => factor * gompertz(age)), options },
          "columns { ex } method { closure { method } }",
        ),
      ),
    );
    expect(base.method.closure.method).toBe(method);
    expectWithin(
      ages.map((age) => lower.columns.ex[age] / base.columns.ex[age]),
      ages.map(() => 1.006),
      0.0059,
    );
  });

  test("a low open age is warned of, and corrected when its growth is known", async () => {
    const ages = ABRIDGED.slice(0, -2);
    const input = { ages, mx: ages.map(gompertz).with(-1, 0.08) };
    const selection = "lifeExpectancy(age: 75) warnings { code }";
    expect(await tableOf(api, input, selection)).toEqual({
      lifeExpectancy: 12.5,
      warnings: [{ code: "LOW_OPEN_AGE" }],
    });
    // A stable population whose rates follow the curve that the correction assumes.
    const old = sequence(75, 110);
    const mx = old.map((age) => 1 / (1 + Math.exp(0.13 * (110 - age)) / 3));
    const { Lx, ex } = (await tableOf(api, { ages: old, mx }, "columns { Lx ex }")).columns;
    const people = Lx.map((years, i) => years * Math.exp(-0.04 * i));
    const crude = sum(people.map((count, i) => count * mx[i])) / sum(people);
    expect(1 / crude - ex[0]).toBeGreaterThan(1);
    const corrected = await tableOf(api, { ages: [75], mx: [crude], openAgeGrowth: 0.04 }, selection);
    expectWithin(corrected.lifeExpectancy, ex[0], 0.03);
    expectWithin((await tableOf(api, { ...input, openAgeGrowth: 0 }, selection)).lifeExpectancy, 12.5, 1e-9);
  });

  test("a table closes where exposure ends", async () => {
    const input = { ages: [108, 109, 110], deaths: [0.96, 0, 0], exposure: [1.2, 0, 0] };
    const { rows } = await tableOf(api, input, "rows { age width ex }");
    expect(rows).toEqual([{ age: 108, width: null, ex: 1.25 }]);
  });

  test("deaths add up to the radix, whether or not the survivors end in zero", async () => {
    for (const lx of [
      [100, 60, 20],
      [100, 60, 20, 0, 0],
    ]) {
      const { columns } = await tableOf(api, { ages: lx.map((_, i) => 90 + i), lx }, "columns { dx }");
      expectWithin(columns.dx, [40, 40, 20], 1e-9);
    }
  });

  test("deaths over person-years give the rate back", async () => {
    const [row] = (await tableOf(api, { ages: [50, 55], mx: [0.02, 0.1], ax: [2.5, 10] }, "rows { qx dx Lx }")).rows;
    expectWithin([row.qx, row.dx / row.Lx], [0.095238, 0.02], 5e-7);
  });

  test("e105 is answered, and e0 is the same from rates, probabilities and survivors", async () => {
    const ages = sequence(0, 110);
    const selection = "e0: lifeExpectancy e105: lifeExpectancy(age: 105) columns { qx lx ex }";
    const table = await tableOf(api, { ages, mx: ages.map((age) => Math.min(0.8, gompertz(age))) }, selection);
    expectWithin(table.e105, 1 / 0.8, 1e-9);
    for (const name of ["qx", "lx"]) {
      expectWithin((await tableOf(api, { ages, [name]: table.columns[name] }, selection)).e0, table.e0, 1e-4);
    }
  });

  test("the deaths reported are those that were used", async () => {
    const input = { ages: [60, 65, 70], deaths: [7, 10, 90], exposure: [900, 800, 1500] };
    expect(await tableOf(api, input, "deathsUsed(age: 65)")).toEqual({ deathsUsed: 100 });
  });
});

test.each([
  [{ ages: [0, 1], mx: [0.1] }, "mx has 1 values, but ages has 2", ["mx"]],
  [{ ages: [0, 1], deaths: [1, -2], exposure: [9, 9] }, "deaths at age 1+ is -2", ["deaths", "1"]],
  [{ ages: [0, 5, 1], mx: [1, 1, 1] }, "ages[2] is 1, after 5", ["ages", "2"]],
  [{ ages: [0, 1, 5], deaths: [1, 0, 1], exposure: [9, 0, 9] }, "Age 1-4 has no exposure", []],
  [{ ages: [0, 1], lx: [5, 6] }, "lx at age 1+ is 6; survivors cannot rise", ["lx", "1"]],
  [{ ages: [0], mx: [1], lx: [1] }, "only one of", []],
  [{ ages: [0], deaths: [1], populationStart: [9] }, "go together", ["populationEnd"]],
  [{ ages: [0, 5], deaths: [1, 1], exposure: [9, 9], births: 9 }, "age 0 as an interval", ["options", "infantRate"]],
  [{ ages: [0], mx: [1], options: { ax: "OBSERVED" } }, "regroupAges", ["options", "ax"]],
  [{ ages: [0, 5], mx: [1, 1], options: { regroupAges: [0] } }, "only rates", ["options", "regroupAges"]],
  [
    { ages: [0, 5], mx: [1, 1], options: { closureLaw: { law: "PERKS" } } },
    "4 parameters",
    ["options", "closureLaw", "ages"],
  ],
])("%j is refused at its place", async (input, message, field) => {
  expect(await failure(input)).toMatchObject({ message: expect.stringContaining(message), field: ["input", ...field] });
});

describe("measures of a constant hazard", () => {
  const ages = sequence(0, 110, 5);
  const input = { ages, mx: ages.map(() => 0.1), ax: ages.map(() => 10 - 5 / Math.expm1(0.5)).with(-1, 10) };

  test("probabilities and expectancies are the exponential's, inside groups and beyond the last", async () => {
    const table = await tableOf(
      api,
      input,
      `
      inside: probabilityOfSurviving(age: 2.5, until: 13.25) beyond: probabilityOfSurviving(age: 108, until: 120.5)
      deferred: probabilityOfDying(age: 20, from: 23, until: 31)
      temporary: lifeExpectancy(age: 12, until: 29) curtateExpectancy(age: 7)`,
    );
    const exact = [
      Math.exp(-1.075),
      Math.exp(-1.25),
      Math.exp(-0.3) - Math.exp(-1.1),
      10 * -Math.expm1(-1.7),
      1 / Math.expm1(0.1),
    ];
    expectWithin(Object.values(table), exact, 1e-8);
  });

  test("its lifespans have the exponential's spread, and no mode", async () => {
    const { lifespan } = await tableOf(api, input, "lifespan { median standardDeviation eDagger gini mode }");
    expectRelative(Object.values(lifespan).slice(0, 4), [10 * Math.LN2, 10, 10, 0.5], 0.003);
    expect(lifespan.mode).toBeNull();
  });

  test("an annuity and an insurance are geometric sums, however few ages are shown", async () => {
    const terms = "(terms: { age: 42, interest: 0.05 })";
    const table = await tableOf(api, { ...input, options: { ages: [0, 60] } }, `annuity${terms} insurance${terms}`);
    const annuity = 1 / (1 - Math.exp(-0.1) / 1.05);
    expectWithin([table.annuity, table.insurance], [annuity, 1 - (0.05 / 1.05) * annuity], 1e-8);
  });

  test("terms without a finite value are refused", async () => {
    expect((await failure(input, "annuity(terms: { age: 0, interest: -0.2 })")).code).toBe("NO_FINITE_VALUE");
    expect((await failure(input, "annuity(terms: { age: 0, interest: 3 })")).field).toEqual(["terms", "interest"]);
    expect((await failure(input, "probabilityOfSurviving(age: 9, until: 3)")).field).toEqual(["until"]);
  });
});

test("Gompertz's modal age at death is found from single ages and from groups", async () => {
  const ages = sequence(0, 110);
  const lx = ages.map((age) => Math.exp(-(gompertz(age) - gompertz(0)) / 0.1));
  const modeOn = async (step) => {
    const kept = (_, i) => i % step === 0;
    return (await tableOf(api, { ages: ages.filter(kept), lx: lx.filter(kept) }, "lifespan { mode }")).lifespan.mode;
  };
  expectWithin(await modeOn(1), Math.log(0.1 / 0.00003) / 0.1, 0.02);
  expectWithin(await modeOn(5), Math.log(0.1 / 0.00003) / 0.1, 0.5);
});

test("deaths of unknown age are spread in proportion", async () => {
  const input = { ages: [0, 50], deaths: [10, 30], unknownAgeDeaths: 20, exposure: [1000, 1000] };
  expectWithin((await tableOf(api, input, "columns { mx }")).columns.mx, [0.015, 0.045], 1e-12);
});

describe("model tables", () => {
  const standard = { ages: ABRIDGED, mx: ABRIDGED.map((age) => (age === 0 ? 0.02 : 0.0005 + gompertz(age + 2))) };

  test.each(["NORTH", "SOUTH", "EAST", "WEST"])(
    "the %s family is matched on any of its three figures",
    async (family) => {
      const model = (level, field) =>
        `modelLifeTable(input: { family: ${family}, sex: MALE, level: { ${level} } }) { it: ${field} }`;
      const { a, b, c } = await api.query(`{
      a: ${model("infantMortality: 0.15", "probabilityOfDying(until: 1)")}
      b: ${model("underFiveMortality: 0.04", "probabilityOfDying(until: 5)")}
      c: ${model("lifeExpectancy: 25", "lifeExpectancy")} }`);
      expectWithin([a.it, b.it, c.it], [0.15, 0.04, 25], 1e-8);
    },
  );

  test("a level beyond the model is refused with its reach", async () => {
    const error = await api.error(
      "{ modelLifeTable(input: { sex: MALE, level: { infantMortality: 33 } }) { lifeExpectancy } }",
    );
    expect(error).toMatchObject({
      message: expect.stringContaining("reaches from"),
      field: ["input", "level", "infantMortality"],
    });
  });

  test("Brass's model is the standard at 0 and 1, and a line in the logits otherwise", async () => {
    const brass = (spec) => `brass(spec: { ${spec} }) { alpha beta lifeTable { columns { lx ex } } }`;
    const { columns, same, moved, matched } = await tableOf(
      api,
      standard,
      `columns { lx ex }
      same: ${brass("parameters: { alpha: 0, beta: 1 }")} moved: ${brass("parameters: { alpha: 0.3, beta: 1.2 }")}
      matched: ${brass("level: { lifeExpectancy: 60 }")}`,
    );
    expectWithin(same.lifeTable.columns.ex, columns.ex, 1e-8);
    const logits = (lx) => lx.slice(1).map((alive) => Math.log((1e5 - alive) / alive) / 2);
    expectWithin(
      logits(moved.lifeTable.columns.lx),
      logits(columns.lx).map((y) => 0.3 + 1.2 * y),
      1e-9,
    );
    expectWithin([matched.lifeTable.columns.ex[0], matched.beta], [60, 1], 1e-8);

    const points = [2, 9, 14].map(
      (i) => `{ age: ${ABRIDGED[i]}, probability: ${moved.lifeTable.columns.lx[i] / 1e5} }`,
    );
    const { brass: fitted } = await tableOf(api, standard, brass(`survival: [${points.join(" ")}]`));
    expectWithin([fitted.alpha, fitted.beta], [0.3, 1.2], 1e-9);
  });
});
