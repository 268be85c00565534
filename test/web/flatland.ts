const AGES = Array.from({ length: 101 }, (_, age) => (age === 100 ? "100+" : age));
const EXPOSURE = 100_000;

/** The same at every age, and 2% lower each year. Life expectancy is then exactly its inverse, at any age. */
export const rateIn = (year) => 0.02 * 0.98 ** (year - 2000);

export const yearsFrom = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Women of an invented population, as a CSV file. `factor` multiplies the rates. */
export function flatland(years, { code = "FLAT", name = "Flatland", parent = "", factor = 1, firstAge = 0 } = {}) {
  const rows = years.flatMap((year) =>
    AGES.slice(firstAge).map((age) =>
      [code, name, parent, "female", year, age, factor * rateIn(year) * EXPOSURE, EXPOSURE].join(","),
    ),
  );
  return ["population,name,parent,sex,year,age,deaths,exposure", ...rows].join("\n");
}

export const expectancyIn = (year, factor = 1) => 1 / (factor * rateIn(year));
