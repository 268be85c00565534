// Estimates the constants of the recommended forecast from the reference files (docs/reference-data.md), and writes them
// into the source. If they change, raise the method's edition in src/demography/core/editions.ts.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { hasData } from "../bench/support/data.js";
import { estimateConstants } from "./forecast/constants.js";
import { casesOf, readCountries } from "./forecast/countries.js";

const TARGET = fileURLToPath(new URL("../src/demography/models/families/convergence/constants.ts", import.meta.url));

if (!hasData("nothing can be estimated")) process.exit(1);
const countries = readCountries();
const cases = countries.flatMap(casesOf);
const { reference, ...estimates } = estimateConstants(countries, cases);

const rounded = (value, round) => JSON.stringify(value, (_, each) => (typeof each === "number" ? round(each) : each));
const constants = {
  ...JSON.parse(rounded(estimates, (number) => Number(number.toPrecision(3)))),
  reference: JSON.parse(rounded(reference, (number) => Number(number.toFixed(2)))),
};
writeFileSync(
  TARGET,
  `// Written by \`npm run forecast:estimate\`, from ${cases.length} forecasts of ${countries.length} populations. Do not edit.
// Derived from the Human Mortality Database (www.mortality.org, CC BY 4.0). It holds no single country's figures.
import type { Constants } from "./details.js";

export const CONSTANTS: Constants = ${JSON.stringify(constants)};
`,
);
execFileSync("npx", ["biome", "format", "--write", TARGET], { stdio: "inherit" });
console.log(estimates.coefficients);
