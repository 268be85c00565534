import { expect, test } from "vitest";
import { totalOf } from "../../src/demography/core/index.js";
import { readSources } from "../../src/ingest/read-files.js";
import { sequence, sum } from "../../src/numerics/arrays.js";

test("a population that is large enough to be read year by year keeps each year's sexes together", () => {
  const header = ["Country,Admin1,SubDiv,Year,List,Cause,Sex", ...sequence(1, 26).map((n) => `Deaths${n}`)].join();
  const causes = sequence(0, 999).map((n) => `C${`${n}`.padStart(3, "0")}`);
  // One death at each of 24 ages. The file is ordered by sex, and 9 is unknown.
  const rows = [1, 2, 9].flatMap((sex) =>
    [2020, 2021, 2022].flatMap((year) =>
      causes.map((cause) => `1000,,,${year},104,${cause},${sex},24,${"1,".repeat(24)}0`),
    ),
  );
  const handed = [];
  const { faults } = readSources(
    [{ name: "who.csv", bytes: Buffer.from([header, ...rows].join("\n")) }],
    {},
    (slots) => {
      handed.push(slots.map(({ sex, year, series }) => [sex, year, sum(series.map(totalOf))]));
      return slots;
    },
  );
  expect(faults).toEqual([]);
  expect(handed).toEqual(
    [2020, 2021, 2022].map((year) => [
      ["MALE", year, 24_000],
      ["FEMALE", year, 24_000],
      ["TOTAL", year, 72_000],
    ]),
  );
});
