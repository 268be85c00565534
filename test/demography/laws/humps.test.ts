import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { regroupCounts } from "../../../src/demography/core/regroup.js";
import { scheduleFromCounts } from "../../../src/demography/core/schedule.js";
import { fitLaw } from "../../../src/demography/laws/fit.js";
import { sequence } from "../../../src/numerics/arrays.js";
import { describeWithData } from "../../support/reference-data.js";
import { dataPath } from "../../support/reference-folder.js";

/** The least deviances that SciPy finds from random starts; the script is beside the file. */
const CASES = JSON.parse(readFileSync("test/fixtures/law-optima/optima.json", "utf8"));
const LAWS = ["HELIGMAN_POLLARD", "THIELE", "KOSTAKI"] as const;

function scheduleOf({ file, sex, year, form, share = 1, deaths }) {
  const text =
    file === "DK"
      ? readFileSync("examples/data/denmark/denmark.csv", "utf8")
      : gunzipSync(readFileSync(dataPath(`series/countries/${file}.csv.gz`))).toString();
  const [headings, ...lines] = text.split("\n");
  const own = lines.filter((line) => [`,${sex},${year},`, `,${year},${sex},`].some((key) => `,${line}`.includes(key)));
  const rows: Record<string, number>[] = parse([headings, ...own.slice(0, 95)].join("\n"), {
    columns: true,
    cast: true,
  });
  const schedule = scheduleFromCounts(
    { ages: sequence(0, 94), end: 95 },
    {
      deaths: deaths?.split(" ").map(Number) ?? rows.map((row) => row.deaths),
      exposure: rows.map((row) => share * row.exposure),
    },
  );
  return form === "grouped" ? regroupCounts(schedule, [0, 1, ...sequence(5, 75, 5)]).schedule : schedule;
}

function shortfalls(cases, law) {
  expect(cases).toHaveLength(40);
  return cases.flatMap((each) => {
    const { deviance } = fitLaw(scheduleOf(each), { law, ages: { to: each.form === "grouped" ? 74 : 94 } });
    const excess = deviance - each[law];
    return excess < 0.01 ? [] : `${each.file} ${each.sex} ${each.year} ${each.form}: ${excess}`;
  });
}

test.each(LAWS)("%s reaches the best optimum for Denmark, in groups to 75+, as a town and as a village", (law) => {
  expect(shortfalls(CASES.slice(0, 40), law)).toEqual([]);
});

describeWithData("for ten other countries", () => {
  test.each(LAWS)("%s reaches the best optimum", (law) => {
    expect(shortfalls(CASES.slice(40), law)).toEqual([]);
  });
});
