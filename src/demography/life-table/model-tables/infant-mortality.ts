import { invalid } from "../../../common/problem.js";
import { dayNumber, neighboursOf } from "../../core/dates.js";

/** A survey gives a recent rate for both sexes, and the sexes' own over a longer time. All are deaths per birth. */
export interface InfantSurvey {
  readonly date: string;
  readonly bothSexes: number;
  readonly female: number;
  readonly male: number;
}

export interface InfantMortalityInput {
  readonly surveys: readonly InfantSurvey[];
  readonly date: string;
  /** Boys born for each girl. */
  readonly sexRatioAtBirth?: number;
}

const MOST_SURVEYS = 100;

/** Splits each survey's rate in the ratio of its sexes' (Toros 2000), and reads a straight line between surveys at the date. */
export function infantMortalityBySex({
  surveys,
  date,
  sexRatioAtBirth = 1.05,
}: InfantMortalityInput): Record<"female" | "male", number> {
  if (surveys.length === 0 || surveys.length > MOST_SURVEYS) {
    throw invalid(`surveys has ${surveys.length} entries; give from 1 to ${MOST_SURVEYS}.`, "surveys");
  }
  if (!(sexRatioAtBirth > 0.5 && sexRatioAtBirth < 2)) {
    throw invalid(`sexRatioAtBirth is ${sexRatioAtBirth}; give boys per girl, such as 1.05.`, "sexRatioAtBirth");
  }
  const dated = surveys.map((survey, i) => split(survey, sexRatioAtBirth, ["surveys", `${i}`]));
  const disordered = dated.findIndex(({ day }, i) => i > 0 && day <= dated[i - 1].day);
  if (disordered >= 0) throw invalid("The surveys' dates must ascend.", "surveys", `${disordered}`, "date");

  const { before, after, share } = neighboursOf(dated, dayNumber(date, "date"));
  const [female, male] = (["female", "male"] as const).map((sex) => before[sex] + share * (after[sex] - before[sex]));
  if (!(Math.min(female, male) > 0 && Math.max(female, male) < 1)) {
    throw invalid(
      `By ${date} the line through the surveys has left the range of a probability. Choose a nearer date.`,
      "date",
    );
  }
  return { female, male };
}

function split(
  survey: InfantSurvey,
  sexRatio: number,
  field: readonly string[],
): Record<"day" | "female" | "male", number> {
  for (const name of ["bothSexes", "female", "male"] as const) {
    if (survey[name] > 0 && survey[name] < 1) continue;
    throw invalid(`${name} is ${survey[name]}; give deaths per birth, such as 0.029.`, ...field, name);
  }
  const excess = survey.male / survey.female;
  const female = (survey.bothSexes * (1 + sexRatio)) / (1 + sexRatio * excess);
  return { day: dayNumber(survey.date, ...field, "date"), female, male: excess * female };
}
