/** PostgreSQL advisory locks, by what they guard. */
export const LOCKS = {
  /** The number that Prisma's own migration engine takes. */
  migrations: 72_707_369,
  embeddedUsers: 1_662_001,
  imports: 1_662_002,
} as const;
