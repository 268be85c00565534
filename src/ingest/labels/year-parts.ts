// Months and quarters.
import { wholeNamed } from "./vocabulary.js";
import { fold, vocabulary } from "./words.js";

export interface YearPart {
  /** Counted from 1. */
  readonly index: number;
  readonly perYear: 4 | 12;
}

const monthNamed = vocabulary({
  1: "january, jan, ocak, januar, jänner, janvier, enero, gennaio, janeiro, januari, tammikuu, styczeń, leden, январь",
  2: "february, feb, şubat, februar, février, febrero, febbraio, fevereiro, februari, helmikuu, luty, únor, февраль",
  3: "march, mar, mart, märz, mars, marzo, março, maart, marts, maaliskuu, marzec, březen, март",
  4: "april, apr, nisan, avril, abril, aprile, huhtikuu, kwiecień, duben, апрель",
  5: "may, mayıs, mai, mayo, maggio, maio, mei, maj, toukokuu, květen, май",
  6: "june, jun, haziran, juni, juin, junio, giugno, junho, kesäkuu, czerwiec, červen, июнь",
  7: "july, jul, temmuz, juli, juillet, julio, luglio, julho, heinäkuu, lipiec, červenec, июль",
  8: "august, aug, ağustos, août, agosto, augustus, augusti, elokuu, sierpień, srpen, август",
  9: "september, sep, sept, eylül, septembre, septiembre, settembre, setembro, syyskuu, wrzesień, září, сентябрь",
  10: "october, oct, ekim, oktober, octobre, octubre, ottobre, outubro, lokakuu, październik, říjen, октябрь",
  11: "november, nov, kasım, novembre, noviembre, novembro, marraskuu, listopad, ноябрь",
  12: "december, dec, aralık, dezember, décembre, diciembre, dicembre, dezembro, desember, joulukuu, grudzień, prosinec, декабрь",
});
const QUARTER_WORD = "quarter|quartal|kvartal|kwartaal|trimestre|ceyrek|qtr";
const QUARTER = new RegExp(
  String.raw`^(?:(?:[qk]|kw|${QUARTER_WORD}) ?0?([1-4])|([1-4])(?:st|nd|rd|th|er|e|\.)? ?(?:q|${QUARTER_WORD}))$`,
);
const MONTH_CODE = /^(?:m|mm|monat)(0?[1-9]|1[0-2])$/;

/** "March", "Q1", "1st quarter" or "M03". */
export function yearPartNamed(label: string): YearPart | undefined {
  const text = fold(label);
  const quarter = QUARTER.exec(text);
  if (quarter) return { index: Number(quarter[1] ?? quarter[2]), perYear: 4 };
  const month = MONTH_CODE.exec(text)?.[1] ?? monthNamed(text);
  return month ? { index: Number(month), perYear: 12 } : undefined;
}

/** Whether a text says that people are counted on the first or the last day of each month or quarter. */
export function edgeIn(text: string): "START" | "END" | undefined {
  const folded = fold(text);
  if (
    /(first day|start|beginning) of (the |each )?(quarter|month)|1\. i kvartalet|(quartals|monats)anfang/.test(folded)
  )
    return "START";
  return /(last day|end) of (the |each )?(quarter|month)|(quartals|monats)ende|\bjun\w*\W+sep\w*\W+dec/.test(folded)
    ? "END"
    : undefined;
}

/** Reads the labels of a column of months or quarters, which may be bare numbers. Index 0 is an unknown month. */
export function yearPartsAmong(heading: string, labels: readonly string[]): (label: string) => YearPart | undefined {
  const perYear =
    labels.map(yearPartNamed).find(Boolean)?.perYear ?? (new RegExp(QUARTER_WORD).test(fold(heading)) ? 4 : 12);
  return (label) => {
    if (wholeNamed(label) === "UNKNOWN") return { index: 0, perYear };
    const index = /^\d\d?$/.test(label) ? Number(label) : ["i", "ii", "iii", "iv"].indexOf(fold(label)) + 1;
    return index >= 1 && index <= perYear ? { index, perYear } : yearPartNamed(label);
  };
}
