import type { ReactNode } from "react";
import { DecompositionPanels } from "../causes/decomposition-panels.js";
import { useChoice } from "../ui/address.js";
import { Select } from "../ui/controls.js";
import { atAge } from "../ui/format.js";
import { SEX_NAMES } from "../ui/names.js";
import { Empty } from "../ui/states.js";
import type { Line } from "./line.js";

interface CoveredLine extends Line {
  readonly years: readonly number[];
  readonly causeYears: readonly number[];
}

/** The gap in life expectancy between the first line and another, in a year that both have. */
export function GapPanels({ lines, age }: { lines: readonly CoveredLine[]; age: number }): ReactNode {
  const which = useChoice("of", [...lines.keys()].slice(1));
  const sides = [lines[0], lines[which.value]];
  const shared = (list: "years" | "causeYears"): number[] =>
    sides[0][list].filter((each) => sides[1][list].includes(each));
  const year = useChoice("year", shared("years").toReversed(), shared("causeYears").at(-1));
  // With several sexes in the comparison, the lines' names say which.
  const sharedSex = lines.every(({ sex }) => sex === lines[0].sex) ? `${SEX_NAMES[lines[0].sex].toLowerCase()}, ` : "";
  const other = <Select label={`${sides[0].name} against`} {...which} name={(i) => lines[i].name} />;
  const [from, to] = sides.map(({ code, sex, name }) => ({
    name,
    table: { stored: { population: code, sex, year: year.value } },
  }));
  return (
    <>
      <div className="toolbar">
        {other}
        {year.values.length > 0 && <Select label="Year" {...year} />}
      </div>
      {year.values.length === 0 ? (
        <Empty title={`${from.name} and ${to.name} have no year in common`} />
      ) : (
        <DecompositionPanels
          word="gap"
          subtitle={`${to.name} less ${from.name}, ${sharedSex}${atAge(age)}, ${year.value}`}
          from={from}
          to={to}
          age={age}
          byCause={shared("causeYears").includes(year.value)}
        />
      )}
    </>
  );
}
