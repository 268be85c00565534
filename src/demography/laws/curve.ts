import { quote } from "../../common/names.js";
import { invalid, type Warning } from "../../common/problem.js";
import { HIGHEST_AGE } from "../core/ages.js";
import { slopeOf } from "./definition.js";
import { LAWS, type Law } from "./laws.js";

export interface LawCurve {
  readonly law: Law;
  readonly originAge: number;
  /** In the order of the law's definition. */
  readonly parameters: readonly number[];
}

/** A law with a caller's own parameters. */
export interface GivenLaw {
  readonly law: Law;
  readonly parameters: readonly { readonly name: string; readonly value: number }[];
  readonly originAge?: number;
}

/** A law's table goes on to this age, unless life ends sooner by the law itself. */
export const LAW_OPEN_AGE = 120;

/** The death rate of the interval that starts at an age. A group takes that of its middle. */
export type LawRates = (age: number, width?: number) => number;

export function lawRates({ law, originAge, parameters }: LawCurve): LawRates {
  const rateAt = LAWS[law].curve(parameters);
  return (age, width = 1) => rateAt(age + (width - 1) / 2 - originAge);
}

/** The completed age at which a logistic law's rate rises fastest; Kannisto's is 0.5 there. Null for other laws. */
export function inflectionAge({ law, originAge, parameters }: LawCurve): number | null {
  const deceleration = LAWS[law].parameters.findIndex(({ name }) => name === LAWS[law].deceleration);
  const age = originAge - Math.log(parameters[deceleration]) / slopeOf(LAWS[law], parameters);
  return Number.isFinite(age) ? age : null;
}

/** The exact age by which everyone has died. Only de Moivre's law has one. */
export function limitingAge({ law, originAge, parameters }: LawCurve): number {
  const limit = LAWS[law].parameters.findIndex((each) => each.endsLife);
  return limit < 0 ? Infinity : originAge + parameters[limit];
}

/** The age at which the open interval of a law's table starts. */
export function openAgeOf(curve: LawCurve, fromAge: number): number {
  return Math.max(fromAge, Math.min(LAW_OPEN_AGE, Math.floor(limitingAge(curve)) - 1));
}

/** Warns of a curve whose rates fall again before its table ends. */
export function peakWarnings({ law, originAge, parameters }: LawCurve): Warning[] {
  const age = originAge + (LAWS[law].peak?.(parameters) ?? Infinity);
  if (!(age < LAW_OPEN_AGE)) return [];
  const message = `The ${LAWS[law].title} law's rates peak at age ${Math.max(0, age).toFixed(0)} and fall after it, so it overstates survival at the highest ages.`;
  return [{ code: "LAW_TURNS_DOWN", message }];
}

export function checkOrigin(law: Law, originAge: number): void {
  if (!(Math.abs(originAge) <= HIGHEST_AGE)) {
    throw invalid(`originAge is ${originAge}; it runs from -${HIGHEST_AGE} to ${HIGHEST_AGE}.`, "originAge");
  }
  if (LAWS[law].countsFromBirth && originAge !== 0) {
    throw invalid(`The ${LAWS[law].title} law counts age from birth; leave originAge out.`, "originAge");
  }
}

/** Puts a caller's parameters in the law's order. Each must be named once. */
export function curveOf({ law, parameters: given, originAge = 0 }: GivenLaw): LawCurve {
  checkOrigin(law, originAge);
  const names = LAWS[law].parameters.map(({ name }) => name);
  const wanted = `The ${LAWS[law].title} law, ${LAWS[law].formula}, takes ${names.join(", ")}`;
  given.forEach(({ name }, i) => {
    const place = ["parameters", `${i}`, "name"];
    if (!names.includes(name)) throw invalid(`${wanted}, and no ${quote(name)}.`, ...place);
    if (given.findIndex((each) => each.name === name) < i) throw invalid(`${name} is given twice.`, ...place);
  });
  const parameters = names.map((name) => {
    const value = given.find((each) => each.name === name)?.value;
    if (value === undefined) throw invalid(`${wanted}; ${name} is missing.`, "parameters");
    return value;
  });
  return { law, originAge, parameters };
}
