// The error of life expectancy at birth in Poisson samples of real populations, and how often its 95% interval holds.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { ObservedMortality } from "../dist/demography/observed/observed.js";
import { smoothingBasis, USUAL_BASIS } from "../dist/demography/observed/smoothing-basis.js";
import { dataPath } from "../test/support/reference-folder.js";
import { agesTo, regrouped } from "../test/support/regrouped.js";
import { areaSampler, scoreAreas, withBasis } from "../test/support/small-areas.js";
import { DENMARK, datasetsIn, hasData } from "./support/data.js";

const SIZES = [1000, 5000, 25_000];
const SAMPLES = Number(process.env.SAMPLES ?? 100);
const paths = hasData("Denmark stands in for the countries")
  ? readdirSync(dataPath("series/countries"))
      .filter((name) => name.endsWith(".gz"))
      .map((name) => dataPath(`series/countries/${name}`))
  : [DENMARK];
const YEAR = 2010;
const countries = paths
  .map((path) => datasetsIn([path], { population: basename(path) })[0])
  .filter(({ years }) => years.includes(YEAR));
const { sample, normal } = areaSampler(1);

function print(title, methods) {
  console.log(`  ${title}`);
  for (const [name, cases] of Object.entries(methods)) {
    const { rmse, bias, coverage, refused } = scoreAreas(cases, YEAR);
    const shares = `interval holds ${(100 * coverage).toFixed(1)}%, refused ${(100 * refused).toFixed(1)}%`;
    console.log(`    ${name.padEnd(36)} RMSE ${rmse.toFixed(2)}, bias ${bias.toFixed(2)}, ${shares}`);
  }
}

const GRIDS = { "single ages": undefined, "groups to 85+": agesTo(85), "groups to 75+": agesTo(75) };
for (const [label, ages] of Object.entries(GRIDS)) {
  const parents = countries.flatMap((data) =>
    ["FEMALE", "MALE"].map((sex) => ({
      whole: new ObservedMortality(data, sex),
      parent: new ObservedMortality(ages ? regrouped(data, ages) : data, sex),
    })),
  );
  const bases = parents.map(({ parent }) => smoothingBasis(parent, YEAR, DEFAULT_CONVENTIONS));
  const fineBases = parents.map(({ whole }) => smoothingBasis(whole, YEAR, DEFAULT_CONVENTIONS));
  for (const people of SIZES) {
    const copies = parents.map(({ whole }) =>
      Array.from({ length: SAMPLES }, () => sample(whole, YEAR, { people, ages })),
    );
    // The same sex of the next country in the alphabet: a harder standard than any real parent.
    const other = (i) => bases[(i + 2) % bases.length];
    print(`${people} people, ${label}`, {
      unsmoothed: copies.flat(),
      "TOPALS on its own country": copies.flatMap((areas, i) => withBasis(areas, YEAR, bases[i])),
      ...(ages && {
        "TOPALS on its country's single ages": copies.flatMap((areas, i) => withBasis(areas, YEAR, fineBases[i])),
      }),
      "TOPALS on another country": copies.flatMap((areas, i) => withBasis(areas, YEAR, other(i))),
      "TOPALS on the general standard": withBasis(copies.flat(), YEAR, USUAL_BASIS),
    });
  }
  const some = parents.filter((_, i) => i % 5 === 0);
  const districts = some.map(({ whole }) =>
    Array.from({ length: 300 }, (_, i) =>
      sample(whole, YEAR, { people: SIZES[i % SIZES.length], ages, level: Math.exp(0.15 * normal()) }),
    ),
  );
  const smoothed = (isShrunk) =>
    districts.flatMap((areas, i) => {
      const regions = isShrunk ? areas.map(({ area }) => area) : undefined;
      return withBasis(areas, YEAR, smoothingBasis(some[i].parent, YEAR, DEFAULT_CONVENTIONS, regions));
    });
  print(`Districts of those sizes whose true levels differ by 15%, ${label}`, {
    unsmoothed: districts.flat(),
    TOPALS: smoothed(false),
    shrinkage: smoothed(true),
  });
}
