import { clamp, sequence } from "../../../numerics/arrays.js";
import { tabulate } from "../table.js";
import type { TableFamily } from "./level.js";
import { UN_TABLES } from "./united-nations-tables.js";

export type UnFamily = keyof typeof UN_TABLES;

const AGES = [0, 1, ...sequence(5, 110, 5)];
const LEVELS = { first: 20, step: 2.5, last: 100 };
const SCALE = 10_000;
/** The United Nations' own tables end here; the later ages are an extension. */
const EXTENDED_FROM = 85;
const NAMES: Record<UnFamily, string> = {
  GENERAL: "General",
  LATIN_AMERICAN: "Latin American",
  CHILEAN: "Chilean",
  SOUTH_ASIAN: "South Asian",
  FAR_EASTERN: "Far Eastern",
};

/** A United Nations pattern. Between two published levels the log rates lie on a straight line. */
export function unitedNationsModel(family: UnFamily, sex: "FEMALE" | "MALE", radix: number): TableFamily {
  const description = `From ${EXTENDED_FROM} the rates are the United Nations' extension of the model.`;
  const closure = { method: "MODEL", fromAge: EXTENDED_FROM, description } as const;
  const lines = UN_TABLES[family][sex];
  return {
    limits: [LEVELS.first - 0.5, LEVELS.last],
    tableAt(level) {
      const position = (level - LEVELS.first) / LEVELS.step;
      const below = clamp(Math.floor(position), 0, lines.length - 2);
      const [lower, upper] = [lines[below], lines[below + 1]].map((line) => line.split(" ").map(Number));
      const [a0, a1, ...rest] = lower.map((value, i) => (value + (position - below) * (upper[i] - value)) / SCALE);
      const source = `The United Nations' ${NAMES[family]} model, at level ${level.toFixed(2)}`;
      const rates = { ages: AGES, mx: rest.map((value) => Math.exp(-value)), deaths: null, closure, warnings: [] };
      return tabulate(rates, { a0: "COALE_DEMENY", ax: "GREVILLE", sex, radix, source, derivedAx: [a0, a1] });
    },
  };
}
