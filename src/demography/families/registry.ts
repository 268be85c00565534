import type { Family } from "../models/family.js";

export type FurtherFamily = never;

/** The options that only these families take. */
export type FamilyOptions = object;

export const FURTHER_FAMILIES: Record<FurtherFamily, Family> = {};
