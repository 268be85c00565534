import { CONSTANT, DECELERATION, type LawDefinition, LEVEL, linear, positive, SLOPE } from "./definition.js";
import { fitKannisto } from "./kannisto.js";

const { exp, log } = Math;

/** The laws of one stretch of life, which is old age unless the caller says otherwise. */
export const OLD_AGE_LAWS = {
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
  QUADRATIC: {
    title: "quadratic",
    formula: "e^(a + b z + c z^2)",
    parameters: [linear("a", -1000, 1000), linear("b", -20, 20), linear("c", -1, 1)],
    curve:
      ([a, b, c]) =>
      (z) =>
        exp(a + b * z + c * z * z),
    moved: ([a, b, c], years) => [a + b * years + c * years * years, b + 2 * c * years, c],
    peak: ([, b, c]) => (c < 0 ? -b / (2 * c) : null),
    starts: ({ level, slope }) => [[log(level), slope, 0]],
  },
  COALE_KISKER: {
    title: "Coale-Kisker",
    formula: "m84 e^((z - 84) (k + s (z - 85) / 2)), where s = -(ln(m84 / m110) + 26 k) / 325",
    countsFromBirth: true,
    parameters: [
      positive("m84", 1e-4, 2),
      linear("k", 0, 0.5),
      { ...linear("m110", 0, 10), fixed: { FEMALE: 0.8, MALE: 1, TOTAL: 0.9 } },
    ],
    curve([m84, k, m110]) {
      const s = changeOfAgeingRate(m84, k, m110);
      return (z) => m84 * exp((z - 84) * (k + (s * (z - 85)) / 2));
    },
    peak([m84, k, m110]) {
      const s = changeOfAgeingRate(m84, k, m110);
      return s < 0 ? 84.5 - k / s : null;
    },
    starts: ({ level, slope }) => [[level * exp(84 * slope), slope, 1]],
  },
  DE_MOIVRE: {
    title: "de Moivre",
    formula: "1 / (w - z - 1/2)",
    parameters: [{ ...positive("w", 1, 10_000), endsLife: true }],
    // The rate of the last year of life stands for all later ages, so that every age has one.
    curve:
      ([w]) =>
      (z) =>
        1 / Math.max(w - z - 0.5, 0.5),
    starts: ({ level, slope, middle }) => [[middle + exp(-slope * middle) / level]],
  },
  EXPONENTIAL: {
    title: "exponential",
    formula: "a",
    parameters: [positive("a")],
    curve:
      ([a]) =>
      () =>
        a,
    starts: ({ level, slope, middle }) => [[level * exp(slope * middle)]],
  },
} satisfies Record<string, LawDefinition>;

/** Coale and Kisker's `s`: the yearly change in the ageing rate that takes the rate from `m84` to `m110`. */
function changeOfAgeingRate(m84: number, k: number, m110: number): number {
  return -(log(m84 / m110) + 26 * k) / 325;
}
