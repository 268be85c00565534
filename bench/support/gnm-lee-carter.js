import { spawnSync } from "node:child_process";

const SCRIPT = `
suppressMessages(library(gnm))
cells <- read.csv(file("stdin"))
cells$age <- factor(cells$age)
cells$year <- factor(cells$year)
for (seed in 1:3) {
  set.seed(seed)
  time <- system.time(fit <- gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure),
    family = poisson, data = cells, verbose = FALSE))
  cat(1000 * time[["elapsed"]], format(deviance(fit), digits = 12), "\\n")
}`;

/** The median of three Poisson Lee-Carter fits by R's gnm, from random starts. Null where R or gnm is missing. */
export function leeCarterByGnm({ grid, years, counts }) {
  const rows = grid.ages.flatMap((age, x) =>
    years.map((year, t) => [age, year, counts.deaths[x * years.length + t], counts.exposure[x * years.length + t]]),
  );
  const input = `${["age,year,deaths,exposure", ...rows].join("\n")}\n`;
  const { status, stdout } = spawnSync("Rscript", ["-e", SCRIPT], { input, encoding: "utf8" });
  if (status !== 0) return null;
  const fits = stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" ").map(Number));
  const [milliseconds, deviance] = fits.sort((a, b) => a[0] - b[0])[1];
  return { milliseconds, deviance };
}
