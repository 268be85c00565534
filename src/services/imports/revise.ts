import { quote } from "../../demography/names.js";
import { Problem } from "../../demography/problem.js";
import { seriesKey } from "../../demography/series.js";
import type { Session } from "../../store/database.js";
import { addRevision, findPopulations, type PopulationRecord, savePopulation } from "../../store/populations.js";
import { readSeries } from "../../store/series.js";
import { addSeries, currentSeriesHeads, type DigestedSeries, retireSeries } from "../../store/series-changes.js";
import { LoadedData } from "../datasets.js";
import { digestOf } from "../digest.js";
import type { Population } from "../populations.js";
import type { DigestedPopulation } from "../tasks/imports.js";

/** What an import would do to one population. */
export interface Revising {
  readonly before: PopulationRecord | null;
  readonly after: PopulationRecord;
  readonly added: readonly DigestedSeries[];
  readonly replacedIds: readonly bigint[];
}

/** Parents come before their regions. */
export async function planRevisions(session: Session, incoming: readonly DigestedPopulation[]): Promise<Revising[]> {
  const records = await findPopulations(session, incoming);
  const plans: Revising[] = [];
  for (const [i, population] of incoming.entries()) plans.push(await planRevision(session, population, records[i]));

  const depths = new Map<Revising, number>();
  for (const plan of plans) depths.set(plan, await depthOf(session, plan.after, plans));
  return plans.sort((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0));
}

export function changesAnything({ before, after, added }: Revising): boolean {
  return added.length > 0 || before?.name !== after.name || before.parentCode !== after.parentCode;
}

export async function applyRevision(transaction: Session, plan: Revising, importId: number): Promise<Population> {
  const { after, added, replacedIds } = plan;
  await savePopulation(transaction, after);
  if (added.length === 0) return after;
  await addRevision(transaction, after, importId);
  await retireSeries(transaction, replacedIds, after.revision);
  await addSeries(transaction, after, added);
  return { ...after, importId };
}

/** The population as it would be, held in memory. */
export async function previewRevision(session: Session, { before, after, added }: Revising): Promise<Population> {
  const [stored] = before ? await readSeries(session, [before]) : [[]];
  const series = new Map([...stored, ...added.filter((each) => !each.cause)].map((each) => [seriesKey(each), each]));
  return { ...after, unstored: new LoadedData(after, [...series.values()]) };
}

async function planRevision(
  session: Session,
  incoming: DigestedPopulation,
  before: PopulationRecord | null,
): Promise<Revising> {
  const { code } = incoming;
  const heads = new Map((await currentSeriesHeads(session, code)).map((head) => [seriesKey(head), head]));
  const added = incoming.series.filter((series) => heads.get(seriesKey(series))?.digest !== series.digest);
  const replacedIds = added.flatMap((series) => heads.get(seriesKey(series))?.id ?? []);
  const details = {
    code,
    name: incoming.name ?? before?.name ?? code,
    parentCode: incoming.parentCode ?? before?.parentCode ?? null,
  };
  if (before && added.length === 0) return { before, after: { ...before, ...details }, added, replacedIds };

  const held = new Map([...heads.values(), ...added].map((each) => [seriesKey(each), each.digest]));
  const digest = digestOf([...held.values()].sort());
  const revision = (before?.revision ?? 0) + 1;
  const after = { ...details, revision, latestRevision: revision, digest, latestDigest: digest, importId: null };
  return { before, after, added, replacedIds };
}

async function depthOf(session: Session, population: PopulationRecord, plans: readonly Revising[]): Promise<number> {
  const line = [population.code];
  for (let code = population.parentCode; code !== null; ) {
    if (line.includes(code)) throw new Problem("INVALID_PARENT", `${quote(code)} would be a region of itself.`);
    const parent =
      plans.find((plan) => plan.after.code === code)?.after ?? (await findPopulations(session, [{ code }]))[0];
    if (!parent) throw new Problem("INVALID_PARENT", `The parent ${quote(code)} is neither stored nor in these files.`);
    line.push(code);
    code = parent.parentCode;
  }
  return line.length;
}
