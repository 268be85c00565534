import { last, mean, sequence, sum } from "../../../numerics/arrays.js";
import { minimise } from "../../../numerics/minimise.js";
import { closedRates } from "../from-probabilities.js";
import { type LifeTable, tabulate } from "../table.js";
import { type CoaleDemenyFamily, REGRESSIONS } from "./coale-demeny-regressions.js";
import type { TableFamily } from "./level.js";

type OneSex = "FEMALE" | "MALE";

const AGES = [0, 1, ...sequence(5, 135, 5)];
const LAST_REGRESSED_AGE = 80;
const REGRESSED = AGES.indexOf(LAST_REGRESSED_AGE);
const INDEX_LIMITS = [12, 84] as const;
const RULES = { a0: "COALE_DEMENY", ax: "GREVILLE" } as const;

/**
 * Years lived by those who die at 0 and at 1-4: an intercept for each family, and a slope in q0 up to 0.1.
 * Coale and Demeny's rule, with the figures that the R package DemoTools gives for it.
 */
const CHILD_AX = {
  FEMALE: { slopes: [3, -1.627], NORTH: [0.05, 1.733], SOUTH: [0.05, 1.402], EAST: [0.01, 1.487], WEST: [0.05, 1.524] },
  MALE: {
    slopes: [2.875, -3.013],
    NORTH: [0.0425, 1.859],
    SOUTH: [0.0425, 1.541],
    EAST: [0.0025, 1.614],
    WEST: [0.0425, 1.653],
  },
} as const;

export function coaleDemenyModel(family: CoaleDemenyFamily, sex: OneSex, radix: number): TableFamily {
  return { limits: INDEX_LIMITS, tableAt: (index) => tableOfIndex(family, sex, index, radix) };
}

function tableOfIndex(family: CoaleDemenyFamily, sex: OneSex, index: number, radix: number): LifeTable {
  const regressed = REGRESSIONS[family][sex].map(([linearA, linearB, logA, logB]) => {
    const linear = linearA + linearB * index;
    const logarithmic = 10 ** (logA + logB * index) / 10_000;
    // The two curves cross twice: their mean holds between, the line at higher mortality and the other at lower.
    if (linear > logarithmic) return (linear + logarithmic) / 2;
    return linearB / (logB * Math.LN10 * logarithmic) < 1 ? linear : logarithmic;
  });
  const qx = [...regressed, ...extended(regressed.slice(-6), AGES.length - 1 - REGRESSED)];
  const { slopes, [family]: intercepts } = CHILD_AX[sex];
  const childAx = intercepts.map((intercept, i) => intercept + slopes[i] * Math.min(qx[0], 0.1));

  // Up to 80 the table stands on its own, so that the extension has no say in its ax.
  const young = closedRates({ ages: AGES.slice(0, REGRESSED + 1), qx, ax: childAx, sex }, RULES);
  const whole = closedRates({ ages: AGES, qx, ax: childAx, sex }, RULES);
  const [mx, ax] = (["mx", "ax"] as const).map((column) => [...young[column], ...whole[column].slice(REGRESSED)]);
  const description = `From ${LAST_REGRESSED_AGE} the odds of dying follow a Makeham curve through ages 50-79.`;
  const closure = { method: "MODEL", fromAge: LAST_REGRESSED_AGE, description } as const;
  const source = `Coale and Demeny's ${family[0]}${family.slice(1).toLowerCase()} model, at index ${index.toFixed(2)}`;
  const rates = { ages: AGES, mx: [...mx, last(mx)], deaths: null, closure, warnings: [] };
  return tabulate(rates, { ...RULES, sex, radix, source, derivedAx: ax });
}

/** Continues probabilities along `q / (1 - q) = A + B c^j`, fitted by least squares as in the United Nations' MORTPAK. */
function extended(qx: readonly number[], count: number): number[] {
  const odds = qx.map((q) => q / (1 - q));
  const meanOdds = mean(odds);
  const curveWith = (c: number): ((j: number) => number) => {
    const powers = odds.map((_, j) => c ** j);
    const centre = mean(powers);
    const b =
      sum(powers.map((power, j) => (power - centre) * odds[j])) / sum(powers.map((power) => (power - centre) ** 2));
    return (j) => meanOdds + b * (c ** j - centre);
  };
  const squaredError = ([c]: readonly number[]): number => {
    const curve = curveWith(c);
    return sum(odds.map((value, j) => (value - curve(j)) ** 2));
  };
  const curve = curveWith(minimise(squaredError, [1.8], { lower: [1.05], upper: [4] }).point[0]);
  return sequence(qx.length, qx.length + count - 1).map((j) => curve(j) / (1 + curve(j)));
}
