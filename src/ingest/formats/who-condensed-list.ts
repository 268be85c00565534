// ICD-10's Mortality Tabulation List 1, which is WHO's list 101, in order from 1001. A heading has a colon after it.
import { type CodeSpan, describeSpans, spansOf, withoutSpans } from "../labels/causes.js";

const ITEMS = `
  A00-B99: A00 A09 A01-A08 A15-A16 A17-A19 A20 A33-A35 A36 A37 A39 A40-A41 A50-A64 A80 A82 A95 A90-A94,A96-A99 B05 B15-B19
    B20-B24 B50-B54 B55 B56-B57 B65 rest
  C00-D48: C00-C14 C15 C16 C18-C21 C22 C25 C32 C33-C34 C43 C50 C53 C54-C55 C56 C61 C67 C70-C72 C82-C85 C90 C91-C95
    C17,C23-C24,C26-C31,C37-C41,C44-C49,C51-C52,C57-C60,C62-C66,C68-C69,C73-C81,C88,C96-C97 D00-D48
  D50-D89: D50-D64 D65-D89
  E00-E88: E10-E14 E40-E46 rest
  F01-F99: F10-F19 rest
  G00-G98: G00,G03 G30 rest
  H00-H57 H60-H93
  I00-I99: I00-I09 I10-I13 I20-I25 I26-I51 I60-I69 I70 I71-I99
  J00-J98: J10-J11 J12-J18 J20-J22 J40-J47 rest
  K00-K92: K25-K27 K70-K76 rest
  L00-L98 M00-M99
  N00-N98: N00-N15 N17-N98
  O00-O99: O00-O07 O10-O92 O98-O99 O95-O97
  P00-P96 Q00-Q99 R00-R99
  V01-Y89: V01-V99 W00-W19 W65-W74 X00-X09 X40-X49 X60-X84 X85-Y09 rest`;

/** The ICD-10 codes of each item; null for a heading, which only adds up the items below it. */
export const CONDENSED_LIST: ReadonlyMap<string, string | null> = new Map([
  ...numbered(ITEMS.trim().split(/\s+/)),
  // Added since for SARS, vaping and COVID-19.
  ["1901", "U049"],
  ["1902", "U070"],
  ["1903", "U071-U072"],
]);

function numbered(items: readonly string[]): Map<string, string | null> {
  const list = new Map<string, string | null>();
  let left: readonly CodeSpan[] = [];
  for (const [i, item] of items.entries()) {
    const isHeading = item.endsWith(":");
    list.set(`${1001 + i}`, isHeading ? null : item === "rest" ? describeSpans(left) : item);
    left = isHeading ? (spansOf(item.slice(0, -1)) ?? []) : withoutSpans(left, spansOf(item) ?? []);
  }
  return list;
}
