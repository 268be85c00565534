import type { ReactNode } from "react";
import { SERIES_COLOURS } from "../charts/colours.js";
import { MEASURES, type MeasureKey } from "../charts/measures.js";
import { USUAL_HORIZON } from "../scenarios/draft.js";
import { USUAL_AGES, useCoverage } from "../subject/coverage.js";
import { MeasureSelect } from "../subject/measure-select.js";
import { PopulationSearch } from "../subject/population-search.js";
import { type Catalogue, type Population, WithPopulations } from "../subject/populations.js";
import { changeAddress, useAddress, useChoice, useChoices } from "../ui/address.js";
import { Checks } from "../ui/checks.js";
import { Select } from "../ui/controls.js";
import { listed } from "../ui/format.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { Notices, ownNotices } from "../ui/notices.js";
import { Loading } from "../ui/states.js";
import { TrendsPanel } from "./trends-panel.js";

const HORIZONS = ["none", ...[-10, 0, 20].map((more) => USUAL_HORIZON + more)] as const;

export function ComparePopulationsView(): ReactNode {
  return <WithPopulations>{(catalogue) => <Compare catalogue={catalogue} />}</WithPopulations>;
}

function Compare({ catalogue: { populations, opening } }: { catalogue: Catalogue }): ReactNode {
  const asked = [...new Set(useAddress().getAll("population"))];
  const codes = asked.length > 0 ? asked : [opening ?? populations[0].code];
  const chosen = codes.flatMap((code): Population | [] => populations.find((each) => each.code === code) ?? []);
  const { sex: usualSex, status } = useCoverage(chosen.at(0)?.code);
  const sexes = useChoices("sex", SEXES, [usualSex.value ?? "TOTAL"]);
  const measure = useChoice<MeasureKey>("measure", ["lifeExpectancy", "standardisedRate", "deathRate", "annuity"]);
  const age = useChoice("age", USUAL_AGES);
  const to = useChoice("to", HORIZONS, HORIZONS[1]);
  const all = chosen.flatMap(({ code, name }) =>
    sexes.chosen.map((sex) => ({
      code,
      sex,
      name: sexes.chosen.length > 1 ? `${name}, ${SEX_NAMES[sex].toLowerCase()}` : name,
    })),
  );
  const lines = all.slice(0, SERIES_COLOURS);
  const notices = [
    ...codes
      .filter((code) => !chosen.some((each) => each.code === code))
      .map((code) => `No population has the code ${code}.`),
    ...(all.length > lines.length
      ? [
          `The chart holds ${SERIES_COLOURS} lines. Left out: ${listed(
            all.slice(lines.length).map(({ name }) => name),
            5,
          )}.`,
        ]
      : []),
  ];
  return (
    <>
      <div className="toolbar">
        <PopulationSearch
          label="Add a population"
          populations={populations}
          onPick={(code) => changeAddress({ population: [...codes, code] })}
        />
        <Checks label="Sexes" {...sexes} name={(each) => SEX_NAMES[each]} />
        <MeasureSelect {...measure} />
        {MEASURES[measure.value].hasAge && <Select label="At age" {...age} />}
        <Select label="Forecast to" {...to} name={(each) => (each === "none" ? "No forecast" : String(each))} />
      </div>
      <ul className="chosen" aria-label="The populations compared">
        {codes.map((code) => {
          const name = chosen.find((each) => each.code === code)?.name ?? code;
          return (
            <li key={code}>
              {name}
              {codes.length > 1 && (
                <div className="actions">
                  <button
                    type="button"
                    aria-label={`Remove ${name}`}
                    onClick={() => changeAddress({ population: codes.filter((each) => each !== code) })}
                  >
                    Remove
                  </button>
                </div>
              )}
            </li>
          );
        })}
      </ul>
      <Notices kind="error" notices={ownNotices(...notices)} />
      {lines.length > 0 &&
        (status.isLoading ? (
          <Loading />
        ) : (
          <TrendsPanel
            lines={lines}
            measure={measure.value}
            age={age.value}
            to={to.value === "none" ? undefined : to.value}
          />
        ))}
    </>
  );
}
