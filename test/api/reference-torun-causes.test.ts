import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { total } from "../support/causes.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";

const api = useServer();
const printed = (name) =>
  parse(readFileSync(`test/fixtures/torun-2014-causes/${name}.csv`), { columns: true, cast: true });
const column = (rows, name) => rows.map((row) => row[name]);

const LEVELS = [100, 70, 50, 30, 10];
const REDUCTIONS = LEVELS.map(
  (level) => `by${level}: reduced(reduction: ${level / 100}) {
    lifeExpectancyGain
    from0: meanGain(ages: { to: 14 })
    from15: meanGain(ages: { from: 15, to: 64 })
    from65: meanGain(ages: { from: 65 })
  }`,
).join("\n");
const LOSSES = `
  lifetime: yearsOfLifeLost(options: { weights: TORUN }) { total share rows { yearsLost } }
  to65: yearsOfLifeLost(options: { weights: TORUN, against: { limitAge: 65 } }) { crudeRate rows { yearsLost } }
  working: yearsOfLifeLost(options: { weights: TORUN, against: { limitAge: 65 }, ages: { from: 15 } }) { share }
  additive: yearsOfLifeLost { total }`;

beforeAll(() =>
  api.import(
    ["all-causes.csv", "registered-deaths.csv"].map((name) => ({
      name,
      text: readFileSync(`examples/data/turkiye-causes/${name}`, "utf8"),
    })),
  ),
);

// Beside the printed tables: the study's own text, and its errata as recomputed from those tables.
describe.each([
  { sex: "male", year: 2000, coverage: 0.44, open: 9.684 - 5.94, working: 1.245, lost: 5_350_418, rate: 10_692 },
  { sex: "female", year: 2000, coverage: 0.35, open: 10.892 - 5.96, working: 1.157, lost: 4_966_651, rate: 9497 },
  { sex: "male", year: 2008, coverage: 0.61, open: 9.294 - 4.65, working: 0.685, lost: 3_413_577, rate: 4438 },
  { sex: "female", year: 2008, coverage: 0.49, open: 11.682 - 4.32, working: 0.497, lost: 2_925_324, rate: 2954 },
])("Torun (2014), $sex $year", ({ sex, year, ...stated }) => {
  const rowsOf = (name, cause) =>
    printed(name).filter((row) => row.sex === sex && row.year === year && (!cause || row.cause === cause));
  const decrement = async (selection) => {
    const options = `options: { a0: COALE_DEMENY, closure: CONSTANT_RATE }, causes: { graduation: PRESTON }`;
    const query = `decrementTable(year: ${year}, ${options}) { ${selection} }`;
    return (await api.mortality("TR-CAUSES", sex.toUpperCase(), query)).decrementTable;
  };
  const gainsOf = (causes, rows, field) =>
    rows.map((row) => causes.find(({ code }) => code === row.cause)[`by${row.percent_eliminated}`][field(row)]);

  test("the multiple decrement tables are those of appendix B", async () => {
    const { causes, coverage, warnings } = await decrement(
      "coverage warnings { code } causes { code columns { qx dx lx mx } }",
    );
    expect(causes).toHaveLength(6);
    expectWithin(coverage, stated.coverage, 0.005);
    expect(codesOf(warnings)).toContain("INCOMPLETE_REGISTRATION");
    for (const { code, columns } of causes) {
      const rows = rowsOf("multiple_decrement", code);
      if (rows[0].table === "B.18") {
        expectWithin(columns.lx[0], 17_912, 3, "the misprinted table, corrected");
        continue;
      }
      expectWithin(columns.qx, column(rows, "qx_cause"), 2e-5, `${code} qx`);
      expectWithin(columns.mx, column(rows, "mx_cause"), 2e-5, `${code} mx`);
      expectWithin(columns.dx, column(rows, "dx_cause"), 3, `${code} dx`);
      expectWithin(columns.lx, column(rows, "lx_cause"), 3, `${code} lx`);
    }
  });

  test("the tables without each cause are those of appendix C", async () => {
    const { causes } = await decrement("causes { code reduced { lifeTable { columns { qx ax lx ex } } } }");
    for (const { code, reduced } of causes) {
      for (const [name, tolerance] of Object.entries({ qx: 2e-5, ax: 0.003, lx: 3, ex: 0.006 })) {
        const wanted = column(rowsOf("cause_deleted", code), name);
        expectWithin(reduced.lifeTable.columns[name], wanted, tolerance, `${code} ${name}`);
      }
    }
  });

  test("all 30 gains at birth and 90 band averages are the printed ones", async () => {
    const { causes } = await decrement(`causes { code ${REDUCTIONS} }`);
    const [atBirth, bands] = [rowsOf("pgle_at_birth"), rowsOf("pgle_age_bands")];
    expect([atBirth.length, bands.length]).toEqual([30, 90]);
    expectWithin(
      gainsOf(causes, atBirth, () => "lifeExpectancyGain"),
      column(atBirth, "gain"),
      0.006,
    );
    expectWithin(
      gainsOf(causes, bands, (row) => `from${row.age}`),
      column(bands, "gain"),
      0.006,
    );
  });

  test("with the constant rate and no other option, the gains at birth are the printed ones too", async () => {
    const query = `decrementTable(year: ${year}, options: { closure: CONSTANT_RATE }) { causes { code ${REDUCTIONS} } }`;
    const { causes } = (await api.mortality("TR-CAUSES", sex.toUpperCase(), query)).decrementTable;
    const rows = rowsOf("pgle_at_birth");
    expectWithin(
      gainsOf(causes, rows, () => "lifeExpectancyGain"),
      column(rows, "gain"),
      0.006,
    );
  });

  test("the cardiovascular gain owes much to the open interval, and little of it falls in working ages", async () => {
    const { cause } = await decrement(
      `cause(code: "cardiovascular") { reduced { openIntervalGain gainWithin(ages: { from: 15, to: 64 }) } }`,
    );
    expectWithin(cause.reduced.openIntervalGain, stated.open, 0.006);
    expectWithin(cause.reduced.gainWithin, stated.working, 0.001);
  });

  test("her weights give the printed years of life lost, their shares and their rate", async () => {
    const table = await decrement(`${LOSSES} causes { code ${LOSSES} }`);
    for (const { code = "all", ...losses } of [table, ...table.causes]) {
      for (const variant of ["lifetime", "to65"]) {
        const wanted = column(
          rowsOf("ypll", code).filter((row) => row.variant === variant),
          "ypll",
        );
        const years = column(losses[variant].rows, "yearsLost").slice(0, wanted.length);
        // Her deaths come from rates that are not printed; ours, from her five-decimal q, differ by up to 0.41%.
        expectRelative(years, wanted, 0.006, `${code} ${variant}`);
      }
    }
    for (const { cause, variant, percent } of rowsOf("ypll_shares")) {
      const own = table.causes.find(({ code }) => code === cause);
      expectWithin(100 * own[variant === "lifetime" ? "lifetime" : "working"].share, percent, 0.14, cause);
    }
    expectRelative(1e5 * table.to65.crudeRate, stated.rate, 0.001);
  });

  test("by default years are lost from the mean age at death, and the causes add up", async () => {
    const { additive, causes } = await decrement(`${LOSSES} causes { ${LOSSES} }`);
    expectRelative(additive.total, stated.lost, 0.001);
    expectRelative(total(column(causes, "additive"), "total"), additive.total, 1e-12);
  });
});
