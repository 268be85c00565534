-- pg-boss now counts a job's failures and keeps its heartbeat.
ALTER TABLE "jobs"
  DROP COLUMN "failures",
  DROP COLUMN "heartbeat_at",
  ADD COLUMN "key_id" INTEGER,
  ADD COLUMN "spared_until" TIMESTAMPTZ(3);

-- A job's key is known where only one key of its author's name could have queued it.
UPDATE "jobs" SET "key_id" = "sole"."id"
FROM (SELECT "name", min("id") AS "id" FROM "api_keys" WHERE "role" <> 'READER' GROUP BY "name" HAVING count(*) = 1) "sole"
WHERE "sole"."name" = "jobs"."author";

-- Jobs were kept for ever until now, so an upgrade must not prune them at once.
UPDATE "jobs" SET "spared_until" = now() + interval '30 days';

-- Release 0.1.0 wrote these times as UTC without saying so, and PostgreSQL took them to be in its own zone.
DO $$
DECLARE
  stored record;
BEGIN
  FOR stored IN SELECT * FROM (VALUES
    ('api_keys', 'created_at'), ('api_keys', 'revoked_at'), ('milestones', 'reached_at'), ('imports', 'created_at'),
    ('scenarios', 'archived_at'), ('scenario_versions', 'created_at'), ('jobs', 'created_at'), ('jobs', 'finished_at')
  ) AS times ("table", "column") LOOP
    EXECUTE format(
      'UPDATE %1$I SET %2$I = %2$I::timestamp AT TIME ZONE ''UTC'' WHERE extract(timezone FROM %2$I) <> 0',
      stored."table", stored."column");
  END LOOP;
END $$;
