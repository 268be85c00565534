import { type AgeCounts, fitKannisto } from "./kannisto.js";

export const OLD_AGE_LAWS = [
  "GOMPERTZ",
  "MAKEHAM",
  "PERKS",
  "BEARD",
  "KANNISTO",
  "KANNISTO_MAKEHAM",
  "WEIBULL",
] as const;
export const ALL_AGE_LAWS = ["SILER", "THIELE", "HELIGMAN_POLLARD"] as const;
export type Law = (typeof OLD_AGE_LAWS)[number] | (typeof ALL_AGE_LAWS)[number];

export interface LawParameter {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** It spans orders of magnitude, so it is sought, and best forecast, as its logarithm. */
  readonly logarithmic: boolean;
  /** It multiplies `e^(b z)`, so it absorbs a change of the age origin. */
  readonly followsOrigin?: boolean;
}

/** Rough figures read off the data, from which a law takes its starting values. */
export interface StartingValues {
  /** The line `level e^(slope z)` through the older rates. */
  readonly level: number;
  readonly slope: number;
  /** The middle of the older ages, as z. */
  readonly middle: number;
  /** The first and the lowest rate above zero. */
  readonly first: number;
  readonly lowest: number;
}

/** A curve that climbs from `base` around `z = at`, where its logarithm would rise by `slope` a year. */
export interface Rise {
  readonly base: number;
  readonly height: number;
  readonly slope: number;
  readonly at: number;
}

/** A law gives the death rate of the completed age x from `z = x - origin`. */
export interface LawDefinition {
  readonly title: string;
  readonly formula: string;
  readonly parameters: readonly LawParameter[];
  /** The parameter that multiplies `e^(b z)` in the denominator of a logistic law. */
  readonly deceleration?: string;
  /** The rate as a function of z, for parameters in the order above. */
  curve(parameters: readonly number[]): (z: number) => number;
  starts(values: StartingValues): number[][];
  /** A direct Poisson fit, where the law has one. Null from it leaves the fit to the general search. */
  readonly fitPoisson?: (counts: AgeCounts) => number[] | null;
  /** The parameters of a steep rise, as a further start for a law that can have several optima on noisy rates. */
  readonly rising?: (rise: Rise) => number[];
}

const { exp, log } = Math;
const positive = (name: string, lower = 1e-15, upper = 100): LawParameter => ({
  name,
  lower,
  upper,
  logarithmic: true,
});
const linear = (name: string, lower: number, upper: number): LawParameter => ({
  name,
  lower,
  upper,
  logarithmic: false,
});

const LEVEL = { ...positive("a"), followsOrigin: true };
const SLOPE = linear("b", 0, 2);
/** Makeham's constant: the part of the rate that does not change with age. */
const CONSTANT = linear("c", 0, 10);
const DECELERATION = { ...linear("d", 0, 1000), followsOrigin: true };
/** Starting values for the peak of the accident hump. */
const HUMP_AGES = [18, 24, 35];

export const LAWS: Readonly<Record<Law, LawDefinition>> = {
  GOMPERTZ: {
    title: "Gompertz",
    formula: "a e^(b z)",
    parameters: [LEVEL, SLOPE],
    curve:
      ([a, b]) =>
      (z) =>
        a * exp(b * z),
    starts: ({ level, slope }) => [[level, slope]],
  },
  MAKEHAM: {
    title: "Makeham",
    formula: "c + a e^(b z)",
    parameters: [LEVEL, SLOPE, CONSTANT],
    curve:
      ([a, b, c]) =>
      (z) =>
        c + a * exp(b * z),
    rising: ({ base, height, slope, at }) => [height * exp(-slope * at), slope, base],
    starts: ({ level, slope, lowest }) => [0, lowest / 2].map((c) => [level, slope, c]),
  },
  PERKS: {
    title: "Perks",
    formula: "c + a e^(b z) / (1 + d e^(b z))",
    parameters: [LEVEL, SLOPE, CONSTANT, DECELERATION],
    deceleration: "d",
    curve:
      ([a, b, c, d]) =>
      (z) =>
        c + a / (exp(-b * z) + d),
    rising: ({ base, height, slope, at }) => [height * exp(-slope * at), slope, base, exp(-slope * at)],
    starts: ({ level, slope, lowest }) => [
      [level, slope, 0, 0],
      [level, slope, 0, level],
      [1.5 * level, 2 * slope, lowest / 2, 4 * level],
    ],
  },
  BEARD: {
    title: "Beard",
    formula: "a e^(b z) / (1 + d e^(b z))",
    parameters: [LEVEL, SLOPE, DECELERATION],
    deceleration: "d",
    curve:
      ([a, b, d]) =>
      (z) =>
        a / (exp(-b * z) + d),
    rising: ({ height, slope, at }) => [height * exp(-slope * at), slope, exp(-slope * at)],
    starts: ({ level, slope }) => [0, 2 * level].map((d) => [level, slope, d]),
  },
  KANNISTO: {
    title: "Kannisto",
    formula: "a e^(b z) / (1 + a e^(b z))",
    parameters: [LEVEL, SLOPE],
    deceleration: "a",
    curve:
      ([a, b]) =>
      (z) =>
        a / (exp(-b * z) + a),
    fitPoisson(counts) {
      const curve = fitKannisto(counts, 0);
      return curve && [exp(curve.logA), curve.b];
    },
    starts: ({ level, slope }) => [[level, slope]],
  },
  KANNISTO_MAKEHAM: {
    title: "Kannisto-Makeham",
    formula: "c + a e^(b z) / (1 + a e^(b z))",
    parameters: [LEVEL, SLOPE, CONSTANT],
    deceleration: "a",
    curve:
      ([a, b, c]) =>
      (z) =>
        c + a / (exp(-b * z) + a),
    starts: ({ level, slope, lowest }) => [0, lowest / 2].map((c) => [level, slope, c]),
  },
  WEIBULL: {
    title: "Weibull",
    formula: "a z^b",
    parameters: [positive("a", 1e-150), linear("b", 0, 60)],
    curve:
      ([a, b]) =>
      (z) =>
        a * z ** b,
    starts: ({ level, slope, middle }) => [
      [(level * exp(slope * middle)) / middle ** (slope * middle), slope * middle],
    ],
  },
  SILER: {
    title: "Siler",
    formula: "a1 e^(-b1 z) + c + a2 e^(b2 z)",
    parameters: [positive("a1"), positive("b1", 0.01, 30), CONSTANT, positive("a2"), linear("b2", 0, 1)],
    curve:
      ([a1, b1, c, a2, b2]) =>
      (z) =>
        a1 * exp(-b1 * z) + c + a2 * exp(b2 * z),
    starts: ({ level, slope, first, lowest }) => [0.7, 3].map((b1) => [first, b1, lowest / 2, level, slope]),
  },
  THIELE: {
    title: "Thiele",
    formula: "a1 e^(-b1 z) + a2 e^(-b2 (z - m) - e^(-k (z - m))) + a3 e^(b3 z)",
    parameters: [
      positive("a1"),
      positive("b1", 0.01, 30),
      positive("a2", 1e-8, 1),
      linear("b2", 0, 1),
      linear("m", 10, 40),
      positive("k", 0.02, 3),
      positive("a3"),
      linear("b3", 0, 1),
    ],
    curve:
      ([a1, b1, a2, b2, m, k, a3, b3]) =>
      (z) =>
        a1 * exp(-b1 * z) + a2 * exp(-b2 * (z - m) - exp(-k * (z - m))) + a3 * exp(b3 * z),
    starts: ({ level, slope, first, lowest }) =>
      HUMP_AGES.flatMap((m) => [0.7, 2.5].map((b1) => [first, b1, 3 * lowest, 0.05, m - 2, 0.3, level, slope])),
  },
  HELIGMAN_POLLARD: {
    title: "Heligman-Pollard",
    formula: "2 h / (2 + h), from the odds of dying h = A^((z + B)^C) + D e^(-E ln(z / F)^2) + G H^z",
    // Left free, the hump drifts off to become a second adult term, and the likelihood has no maximum.
    parameters: [
      positive("A", 1e-8, 0.5),
      positive("B", 1e-6, 1),
      positive("C", 1e-3, 1),
      positive("D", 1e-8, 0.1),
      positive("E", 1, 100),
      linear("F", 15, 40),
      positive("G", 1e-10, 0.01),
      linear("H", 1, 1.3),
    ],
    curve:
      ([A, B, C, D, E, F, G, H]) =>
      (z) => {
        const hump = D * exp(-E * log(z / F) ** 2);
        const odds = exp(log(A) * exp(C * log(z + B))) + hump + G * exp(z * log(H));
        return (2 * odds) / (2 + odds);
      },
    starts: ({ level, slope, first, lowest }) =>
      HUMP_AGES.map((peak) => [first / 10, 0.02, 0.11, 3 * lowest, 200 / peak, peak, level, exp(slope)]),
  },
};

export function coversAllAges(law: Law): boolean {
  return ALL_AGE_LAWS.some((each) => each === law);
}

/** The value of `b` in `e^(b z)`, for a law whose parameters follow the origin. */
export function slopeOf({ parameters }: LawDefinition, values: readonly number[]): number {
  return values[parameters.indexOf(SLOPE)];
}

export function isMakehamConstant(parameter: LawParameter): boolean {
  return parameter === CONSTANT;
}
