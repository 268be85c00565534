-- CreateEnum
CREATE TYPE "role" AS ENUM ('READER', 'ANALYST', 'ADMIN');

-- CreateEnum
CREATE TYPE "sex" AS ENUM ('FEMALE', 'MALE', 'TOTAL');

-- CreateEnum
CREATE TYPE "measure" AS ENUM ('DEATHS', 'EXPOSURE', 'POPULATION', 'RATE', 'BIRTHS');

-- CreateEnum
CREATE TYPE "count_date" AS ENUM ('YEAR_START', 'MID_YEAR', 'YEAR_END', 'CENSUS');

-- CreateEnum
CREATE TYPE "job_status" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateTable
CREATE TABLE "cached_results" (
    "key" TEXT NOT NULL,
    "value" BYTEA NOT NULL,
    "size" INTEGER NOT NULL,
    "used_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "cached_results_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "api_keys" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "role" "role" NOT NULL,
    "hash" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "milestones" (
    "name" TEXT NOT NULL,
    "reached_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "milestones_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "cause_lists" (
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "groups" JSONB NOT NULL,

    CONSTRAINT "cause_lists_pkey" PRIMARY KEY ("code")
);

-- CreateTable
CREATE TABLE "populations" (
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "parent" TEXT,
    "latest_revision" INTEGER NOT NULL,
    "parts" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "populations_pkey" PRIMARY KEY ("code")
);

-- CreateTable
CREATE TABLE "imports" (
    "id" SERIAL NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "author" TEXT NOT NULL,
    "source" TEXT,
    "files" JSONB NOT NULL,
    "warnings" JSONB NOT NULL,
    "reverts_id" INTEGER,

    CONSTRAINT "imports_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "revisions" (
    "population" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "import_id" INTEGER NOT NULL,
    "digest" TEXT NOT NULL,

    CONSTRAINT "revisions_pkey" PRIMARY KEY ("population","number")
);

-- CreateTable
CREATE TABLE "series" (
    "id" BIGSERIAL NOT NULL,
    "population" TEXT NOT NULL,
    "sex" "sex" NOT NULL,
    "year" INTEGER NOT NULL,
    "measure" "measure" NOT NULL,
    "count_date" "count_date",
    "counted_on" DATE,
    "cause" TEXT,
    "ages" INTEGER[],
    "end_age" INTEGER,
    "values" DOUBLE PRECISION[],
    "unknown_age" DOUBLE PRECISION NOT NULL,
    "modelled" BOOLEAN NOT NULL,
    "digest" TEXT NOT NULL,
    "added_in" INTEGER NOT NULL,
    "replaced_in" INTEGER,

    CONSTRAINT "series_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scenarios" (
    "name" TEXT NOT NULL,
    "latest_version" INTEGER NOT NULL,
    "archived_at" TIMESTAMPTZ(3),
    "search_text" TEXT NOT NULL DEFAULT '',
    "author" TEXT NOT NULL,
    "tags" TEXT[],
    "population" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,

    CONSTRAINT "scenarios_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "scenario_versions" (
    "scenario" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "author" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "tags" TEXT[],
    "note" TEXT NOT NULL DEFAULT '',
    "population" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "definition" JSON NOT NULL,
    "conventions" JSONB NOT NULL,
    "omissions" JSONB NOT NULL DEFAULT '[]',
    "warnings" JSONB NOT NULL DEFAULT '[]',
    "job_id" INTEGER,

    CONSTRAINT "scenario_versions_pkey" PRIMARY KEY ("scenario","number")
);

-- CreateTable
CREATE TABLE "scenario_pins" (
    "scenario" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "sex" "sex" NOT NULL,
    "forecast" TEXT,
    "content" JSON NOT NULL,

    CONSTRAINT "scenario_pins_pkey" PRIMARY KEY ("scenario","version","sex")
);

-- CreateTable
CREATE TABLE "pinned_forecasts" (
    "digest" TEXT NOT NULL,
    "content" JSON NOT NULL,

    CONSTRAINT "pinned_forecasts_pkey" PRIMARY KEY ("digest")
);

-- CreateTable
CREATE TABLE "jobs" (
    "id" SERIAL NOT NULL,
    "message_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "input" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "status" "job_status" NOT NULL DEFAULT 'QUEUED',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER,
    "result" JSON,
    "error" JSONB,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "started_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),
    "heartbeat_at" TIMESTAMPTZ(3),

    CONSTRAINT "jobs_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

-- CreateIndex
CREATE INDEX "populations_parent_idx" ON "populations"("parent");

-- CreateIndex
CREATE INDEX "revisions_import_id_idx" ON "revisions"("import_id");

-- CreateIndex
CREATE INDEX "series_population_added_in_idx" ON "series"("population", "added_in");

-- CreateIndex
CREATE INDEX "scenario_versions_population_revision_idx" ON "scenario_versions"("population", "revision");

-- CreateIndex
CREATE INDEX "scenario_versions_job_id_idx" ON "scenario_versions"("job_id");

-- CreateIndex
CREATE INDEX "jobs_status_idx" ON "jobs"("status");

-- AddForeignKey
ALTER TABLE "populations" ADD CONSTRAINT "populations_parent_fkey" FOREIGN KEY ("parent") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "imports" ADD CONSTRAINT "imports_reverts_id_fkey" FOREIGN KEY ("reverts_id") REFERENCES "imports"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "revisions" ADD CONSTRAINT "revisions_population_fkey" FOREIGN KEY ("population") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "revisions" ADD CONSTRAINT "revisions_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "imports"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "series" ADD CONSTRAINT "series_population_fkey" FOREIGN KEY ("population") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_scenario_fkey" FOREIGN KEY ("scenario") REFERENCES "scenarios"("name") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_population_revision_fkey" FOREIGN KEY ("population", "revision") REFERENCES "revisions"("population", "number") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_pins" ADD CONSTRAINT "scenario_pins_scenario_version_fkey" FOREIGN KEY ("scenario", "version") REFERENCES "scenario_versions"("scenario", "number") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_pins" ADD CONSTRAINT "scenario_pins_forecast_fkey" FOREIGN KEY ("forecast") REFERENCES "pinned_forecasts"("digest") ON DELETE RESTRICT ON UPDATE CASCADE;

-- What schema.prisma cannot express.

ALTER TABLE "series"
  ALTER COLUMN "ages" SET NOT NULL,
  ALTER COLUMN "values" SET NOT NULL,
  ADD CONSTRAINT "series_value_for_each_age" CHECK (cardinality("ages") > 0 AND cardinality("ages") = cardinality("values")),
  -- PostgreSQL orders NaN above Infinity, so this refuses both.
  ADD CONSTRAINT "series_values_finite" CHECK (0 <= ALL ("values") AND 'Infinity' > ALL ("values")),
  ADD CONSTRAINT "series_counts_are_dated" CHECK (("measure" = 'POPULATION') = ("count_date" IS NOT NULL)),
  ADD CONSTRAINT "series_replaced_after_added" CHECK ("replaced_in" > "added_in");

CREATE UNIQUE INDEX "series_one_current" ON "series" ("population", "sex", "year", "measure", "count_date", "cause")
  NULLS NOT DISTINCT WHERE "replaced_in" IS NULL;

-- A row for each cell, for people with psql. The newest revision is the rows whose replaced_in is NULL.
CREATE VIEW "cells" AS
SELECT s."population", s."sex", s."year", s."measure", s."count_date", s."cause", c."age",
  coalesce(s."ages"[c."position" + 1], s."end_age") - c."age" AS "width", c."value", s."added_in", s."replaced_in"
FROM "series" s, unnest(s."ages", s."values") WITH ORDINALITY AS c ("age", "value", "position");

-- Causes outnumber the other series by thousands to one, so each kind is found without passing over the other.
CREATE INDEX "series_of_causes" ON "series" ("population", "year", "sex", "added_in", "replaced_in")
  WHERE "cause" IS NOT NULL;
CREATE INDEX "series_of_all_causes" ON "series" ("population") WHERE "cause" IS NULL;

-- Servers cache whole responses until they hear of a change. This trigger also marks the tables that a backup holds,
-- so every later table needs it too, unless its rows can be recomputed.
CREATE FUNCTION "announce_change"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('graunt_changes', '');
  RETURN NULL;
END $$;

CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "api_keys" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "milestones" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "cause_lists" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "populations" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "imports" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "revisions" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "series" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "scenarios" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "scenario_versions" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "scenario_pins" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "pinned_forecasts" EXECUTE FUNCTION "announce_change"();
-- Heartbeats and progress leave the caches alone.
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OF "status" OR DELETE OR TRUNCATE ON "jobs" EXECUTE FUNCTION "announce_change"();
