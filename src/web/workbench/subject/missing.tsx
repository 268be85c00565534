import type { ReactNode } from "react";
import { plainText } from "../../../common/plain-text.js";
import type { Sex } from "../../generated/graphql.js";
import { changeAddress, useAddress } from "../ui/address.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { Notices, ownNotices } from "../ui/notices.js";
import { Empty } from "../ui/states.js";
import type { Population } from "./populations.js";

/** For a code that no population has. Nothing else is shown in its place. */
export function NoSuchPopulation({
  code,
  populations,
}: {
  code: string;
  populations: readonly Population[];
}): ReactNode {
  const meant = populations.find((each) => [each.code, each.name].map(plainText).includes(plainText(code)));
  return (
    <Empty title={`No population has the code ${code}`}>
      {meant ? (
        <button type="button" onClick={() => changeAddress({ population: meant.code })}>
          Show {meant.name} ({meant.code})
        </button>
      ) : (
        "Choose one above."
      )}
    </Empty>
  );
}

/** Warns where the address asks for a sex or a year that the population lacks. */
export function NotOnOffer({ name, sex, year }: { name: string; sex: Sex; year?: number }): ReactNode {
  const address = useAddress();
  const [askedSex, askedYear] = [address.get("sex") ?? sex, address.get("year") ?? String(year)];
  const sexName = SEX_NAMES[SEXES.find((each) => each === askedSex) ?? sex].toLowerCase();
  const messages = [
    askedSex !== sex &&
      `${name} has no such figures for ${SEXES.some((each) => each === askedSex) ? sexName : askedSex}. Those below are for ${SEX_NAMES[sex].toLowerCase()}.`,
    year !== undefined &&
      askedYear !== String(year) &&
      `${name} has no such figures for ${askedYear}. Those below are of ${year}.`,
  ];
  return <Notices kind="warning" notices={ownNotices(...messages)} />;
}
