// Writes the United Nations' model life tables into the source, from the reference files (docs/reference-data.md).
import { readFileSync, writeFileSync } from "node:fs";
import { groupBy } from "../dist/numerics/arrays.js";
import { dataPath } from "../test/support/reference-folder.js";

const TARGET = new URL("../src/demography/life-table/model-tables/united-nations-tables.ts", import.meta.url);
const [HIGHEST_LEVEL, OPEN_AGE, SCALE] = [100, 110, 10_000];

const [, ...lines] = readFileSync(dataPath("series/model-life-tables-abridged.csv"), "utf8").trim().split("\n");
const rows = lines.map((line) => {
  const [family, sex, ...numbers] = line.split(",");
  const [level, , age, mx, lx, Lx] = numbers.map(Number);
  return { family: family.toUpperCase(), sex: sex.toUpperCase(), level, age, mx, lx, Lx };
});

function packed(table) {
  const childAx = [1, 4].map((width, i) => (table[i].Lx - width * table[i + 1].lx) / (table[i].lx - table[i + 1].lx));
  const logRates = table.filter(({ age }) => age <= OPEN_AGE).map(({ mx }) => -Math.log(mx));
  return [...childAx, ...logRates].map((value) => Math.round(SCALE * value)).join(" ");
}

const tables = {};
const wanted = rows.filter(({ family, level }) => family.startsWith("UN_") && level <= HIGHEST_LEVEL);
for (const table of groupBy(wanted, ({ family, sex, level }) => `${family} ${sex} ${level}`).values()) {
  const [{ family, sex }] = table;
  tables[family.slice(3)] ??= { FEMALE: [], MALE: [] };
  tables[family.slice(3)][sex].push(packed(table));
}
writeFileSync(
  TARGET,
  `// Written by scripts/pack-un-tables.js, from the extended model life tables of the United Nations Population Division
// (CC BY 3.0 IGO). Each line is one level of life expectancy, from 20 to ${HIGHEST_LEVEL} by 2.5. In ten-thousandths, it has
// the ax of ages 0 and 1-4, then minus the log rates of 0, 1-4, 5-9 and so on to ${OPEN_AGE}.
export const UN_TABLES = ${JSON.stringify(tables, null, 2)};
`,
);
