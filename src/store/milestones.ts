import type { Session } from "./database.js";

/** True for the one caller that reaches a milestone first; it stays reached if the transaction commits. */
export async function reachMilestone(session: Session, name: string): Promise<boolean> {
  const { count } = await session.milestone.createMany({ data: { name }, skipDuplicates: true });
  return count === 1;
}

export async function hasMilestone(session: Session, name: string): Promise<boolean> {
  return (await session.milestone.count({ where: { name } })) === 1;
}
