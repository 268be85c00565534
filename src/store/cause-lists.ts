import type { CauseGroup, CauseList } from "../demography/causes/index.js";
import { asJson, type Session } from "./database.js";

export async function readCauseLists(session: Session, codes?: readonly string[]): Promise<CauseList[]> {
  const rows = await session.causeList.findMany({
    where: codes && { code: { in: [...codes] } },
    orderBy: { code: "asc" },
  });
  return rows.map((row) => ({ ...row, groups: row.groups as unknown as CauseGroup[] }));
}

export function countCauseLists(session: Session): Promise<number> {
  return session.causeList.count();
}

/** False when the code is taken. */
export async function addCauseList(session: Session, list: CauseList): Promise<boolean> {
  const data = { ...list, groups: asJson(list.groups) };
  return (await session.causeList.createMany({ data, skipDuplicates: true })).count === 1;
}

/** False when there is no such list. */
export async function replaceCauseList(session: Session, { code, name, groups }: CauseList): Promise<boolean> {
  return (await session.causeList.updateMany({ where: { code }, data: { name, groups: asJson(groups) } })).count === 1;
}

export async function removeCauseList(session: Session, code: string): Promise<void> {
  await session.causeList.deleteMany({ where: { code } });
}
