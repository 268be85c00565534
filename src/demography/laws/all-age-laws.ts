import { CONSTANT, type LawDefinition, linear, positive } from "./definition.js";

const { exp, log } = Math;

/** Starting values for the peak of the accident hump. */
const HUMP_AGES = [18, 24, 35];
/** Humps broad and narrow, as Heligman and Pollard's `E` and `F`. */
const HUMPS = [[1.5, 38], [10, 38], ...[16, 19, 22, 26, 30, 35, 40].map((peak) => [80, peak])];
/** The same, as Thiele's `b2`, `m` and `k`. */
const THIELE_HUMPS = [
  [0.01, 38, 0.03],
  [0.01, 38, 0.1],
  [0.01, 16, 1.5],
  ...[13, 17, 21, 25, 30, 35, 39].map((m) => [0.3, m, 1.5]),
  ...[15, 19.5, 23, 27.5].map((m) => [0.9, m, 2.8]),
];

// Left free, the hump drifts off to become a second adult term, and the likelihood has no maximum.
const CHILDHOOD = [positive("A", 1e-8, 0.5), positive("B", 1e-6, 1), positive("C", 1e-3, 1)];
const HUMP_HEIGHT = positive("D", 1e-8, 0.1);
const HUMP_PEAK = linear("F", 15, 40);
const AGEING = [positive("G", 1e-10, 0.01), linear("H", 1, 1.3)];

/** The laws of the whole of life. Each ends in the level and the slope of ageing. */
export const ALL_AGE_LAWS = {
  SILER: {
    title: "Siler",
    formula: "a1 e^(-b1 z) + c + a2 e^(b2 z)",
    countsFromBirth: true,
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
    countsFromBirth: true,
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
    humpStarts: ({ level, slope, first, lowest }) =>
      THIELE_HUMPS.flatMap(([b2, m, k]) => [0.7, 3].map((b1) => [first, b1, 5 * lowest, b2, m, k, level, slope])),
  },
  HELIGMAN_POLLARD: {
    title: "Heligman-Pollard",
    formula: "2 h / (2 + h), from the odds of dying h = A^((z + B)^C) + D e^(-E ln(z / F)^2) + G H^z",
    countsFromBirth: true,
    parameters: [...CHILDHOOD, HUMP_HEIGHT, positive("E", 1, 100), HUMP_PEAK, ...AGEING],
    curve: ([A, B, C, D, E, F, G, H]) => kostakiCurve([A, B, C, D, E, E, F, G, H]),
    starts: ({ level, slope, first, lowest }) =>
      HUMP_AGES.map((peak) => [first / 10, 0.02, 0.11, 3 * lowest, 200 / peak, peak, level, exp(slope)]),
    humpStarts: ({ level, slope, first, lowest }) =>
      HUMPS.map(([E, F]) => [first / 10, 0.02, 0.11, 3 * lowest, E, F, level, exp(slope)]),
  },
  KOSTAKI: {
    title: "Kostaki",
    formula:
      "2 h / (2 + h), from the odds of dying h = A^((z + B)^C) + D e^(-E ln(z / F)^2) + G H^z, where E is E1 up to F and E2 after it",
    countsFromBirth: true,
    parameters: [...CHILDHOOD, HUMP_HEIGHT, positive("E1", 1, 100), positive("E2", 0.01, 100), HUMP_PEAK, ...AGEING],
    curve: kostakiCurve,
    starts: ({ level, slope, first, lowest }) =>
      HUMP_AGES.map((peak) => [first / 10, 0.02, 0.11, 3 * lowest, 200 / peak, 3, peak, level, exp(slope)]),
    humpStarts: ({ level, slope, first, lowest }) =>
      HUMPS.flatMap(([E1, F]) =>
        [E1, 0.3].map((E2) => [first / 10, 0.02, 0.11, 3 * lowest, E1, E2, F, level, exp(slope)]),
      ).concat(HUMP_AGES.map((F) => [first, 0.9, 0.6, 3 * lowest, 1.5, 10, F, level, exp(slope)])),
  },
} satisfies Record<string, LawDefinition>;

function kostakiCurve([A, B, C, D, E1, E2, F, G, H]: readonly number[]): (z: number) => number {
  const [logA, logH] = [log(A), log(H)];
  return (z) => {
    const hump = D * exp(-(z <= F ? E1 : E2) * log(z / F) ** 2);
    const odds = exp(logA * exp(C * log(z + B))) + hump + G * exp(z * logH);
    return (2 * odds) / (2 + odds);
  };
}
