// Expected present values: Bowers and others, Actuarial Mathematics.

import { invalid, Problem } from "../../common/problem.js";
import { HIGHEST_AGE } from "../core/ages.js";
import { yearlySurvival } from "./single-ages.js";
import type { LifeTable } from "./table.js";

export interface Contract {
  readonly age: number;
  /** The effective yearly rate: 0.03 for 3%. */
  readonly interest: number;
  /** Years before it takes effect. Default: 0. */
  readonly deferral?: number;
  /** Years for which it then runs. Default: for life. */
  readonly term?: number;
}

export interface AnnuityTerms extends Contract {
  /** Default: in advance. */
  readonly timing?: "ADVANCE" | "ARREARS";
  /** Default: 1. */
  readonly paymentsPerYear?: number;
}

export interface InsuranceTerms extends Contract {
  /** Default: on death. */
  readonly paidOn?: "DEATH" | "SURVIVAL" | "EITHER";
}

/** The value now of 1 paid in the given circumstances, summed over the contract's years. */
interface Values {
  /** At the start of each year, if alive then. */
  readonly entering: number;
  /** At the start of each year, if death comes within it. */
  readonly dying: number;
  /** At the end of the term, if alive then. */
  readonly outliving: number;
}

const INTEREST = { lowest: -0.2, highest: 1 };
const MOST_PAYMENTS = 365;
const NEGLIGIBLE = 1e-14;
const LARGEST_VALUE = 1e100;
const LONGEST_LIFE = 10_000;

/** The value of 1 a year while alive. Deaths are spread evenly within each year of age. */
export function annuityValue(table: LifeTable, terms: AnnuityTerms): number {
  checkAnnuity(terms);
  const { interest, timing = "ADVANCE", paymentsPerYear = 1 } = terms;
  const { entering, dying } = valuesOf(table, terms);
  let value = 0;
  for (let payment = 0; payment < paymentsPerYear; payment++) {
    const time = (payment + (timing === "ARREARS" ? 1 : 0)) / paymentsPerYear;
    value += (1 + interest) ** -time * (entering - time * dying);
  }
  return value / paymentsPerYear;
}

/** The value of 1 paid at the end of the year of death, or on outliving the term. */
export function insuranceValue(table: LifeTable, terms: InsuranceTerms): number {
  const { interest, term, paidOn = "DEATH" } = terms;
  checkContract(terms);
  if (paidOn !== "DEATH" && term === undefined) throw invalid("A payment on survival needs a term.", "term");
  const { dying, outliving } = valuesOf(table, terms);
  return (paidOn === "SURVIVAL" ? 0 : dying / (1 + interest)) + (paidOn === "DEATH" ? 0 : outliving);
}

export function checkAnnuity(terms: AnnuityTerms): void {
  const { paymentsPerYear = 1 } = terms;
  checkContract(terms);
  if (paymentsPerYear < 1 || paymentsPerYear > MOST_PAYMENTS) {
    throw invalid(`paymentsPerYear is ${paymentsPerYear}; it runs from 1 to ${MOST_PAYMENTS}.`, "paymentsPerYear");
  }
}

function checkContract(contract: Contract): void {
  const { lowest, highest } = INTEREST;
  if (!(contract.interest >= lowest && contract.interest <= highest)) {
    throw invalid(
      `interest is ${contract.interest}; it runs from ${lowest} to ${highest}, with 0.03 for 3%.`,
      "interest",
    );
  }
  for (const field of ["age", "deferral", "term"] as const) {
    const years = contract[field] ?? 0;
    if (years < 0 || years > HIGHEST_AGE)
      throw invalid(`${field} is ${years}; it runs from 0 to ${HIGHEST_AGE}.`, field);
  }
}

function valuesOf(table: LifeTable, { age, interest, deferral = 0, term = Infinity }: Contract): Values {
  const survival = yearlySurvival(table, age);
  let [entering, dying, alive] = [0, 0, 1];
  for (let year = 0; year < deferral + term && alive > NEGLIGIBLE * entering; year++) {
    if (year > LONGEST_LIFE || alive > LARGEST_VALUE) {
      throw new Problem("NO_FINITE_VALUE", "The open interval's rate is too low for a finite value. Give a term.");
    }
    const surviving = survival[Math.min(year, survival.length - 1)];
    if (year >= deferral) {
      entering += alive;
      dying += alive * (1 - surviving);
    }
    alive *= surviving / (1 + interest);
  }
  return { entering, dying, outliving: alive };
}
