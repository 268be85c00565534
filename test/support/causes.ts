/** Tidy CSV for women in one year, from each column's values by age. The last age is open. */
export function causesCsv(code, { ages, year = 2020, sex = "female", causes, all, exposure }) {
  const label = (i) => `${ages[i]}${i === ages.length - 1 ? "+" : ""}`;
  const rows = Object.entries({ ...causes, ...(all && { all }) }).flatMap(([cause, deaths]) =>
    ages.map((_, i) => [code, sex, year, label(i), `"${cause}"`, deaths[i], ...(exposure ? [exposure[i]] : [])]),
  );
  return [`population,sex,year,age,cause,deaths${exposure ? ",exposure" : ""}`, ...rows].join("\n");
}

export const total = (items, field) => items.reduce((sum, item) => sum + item[field], 0);
