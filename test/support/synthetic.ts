import { sequence } from "../../src/numerics/arrays.js";

/** Gompertz rates that fall by 2% a year, with a wobble so that the trend has a variance. */
export const syntheticRate = (age, year) =>
  0.0001 * Math.exp(0.085 * age - 0.02 * (year - 2000) + 0.02 * Math.sin(year));

/** Tidy CSV for both sexes, in five-year groups to 95+. Men die 1.5 times as fast. */
export function syntheticCsv(code, from = 2000, to = 2019) {
  const rows = ["female", "male"].flatMap((sex, i) =>
    sequence(from, to).flatMap((year) =>
      [0, 1, ...sequence(5, 95, 5)].map((age) => {
        const deaths = 1e5 * (1 + i / 2) * syntheticRate(age, year);
        return `${code},${sex},${year},${age === 95 ? "95+" : age},${deaths},100000`;
      }),
    ),
  );
  return ["population,sex,year,age,deaths,exposure", ...rows].join("\n");
}

/** Tidy CSV for women, from rows of values by age: `{ deaths: [[...years], ...ages] }`. */
export function surfaceCsv(code, ages, years, columns) {
  const names = Object.keys(columns);
  const cell = (name, x, t) => (Array.isArray(columns[name]) ? columns[name][x][t] : columns[name]);
  const rows = ages.flatMap((age, x) =>
    years.map((year, t) => [code, "female", year, age, ...names.map((name) => cell(name, x, t))]),
  );
  return [["population", "sex", "year", "age", ...names], ...rows].join("\n");
}

/** A row of squares, one for each set of properties. */
export function boxesGeoJson(properties) {
  const box = (x) => [
    [
      [x, 40],
      [x + 1, 40],
      [x + 1, 41],
      [x, 41],
      [x, 40],
    ],
  ];
  const features = properties.map((each, i) => ({
    type: "Feature",
    properties: each,
    geometry: { type: "Polygon", coordinates: box(30 + i) },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}
