import { ALL_AGE_LAWS } from "./all-age-laws.js";
import type { LawDefinition } from "./definition.js";
import { OLD_AGE_LAWS } from "./old-age-laws.js";

export type Law = keyof typeof OLD_AGE_LAWS | keyof typeof ALL_AGE_LAWS;

export const LAWS: Readonly<Record<Law, LawDefinition>> = { ...OLD_AGE_LAWS, ...ALL_AGE_LAWS };

export function coversAllAges(law: Law): boolean {
  return law in ALL_AGE_LAWS;
}
