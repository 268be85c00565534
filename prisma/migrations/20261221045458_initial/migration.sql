-- CreateEnum
CREATE TYPE "sex" AS ENUM ('FEMALE', 'MALE', 'TOTAL');

-- CreateEnum
CREATE TYPE "measure" AS ENUM ('DEATHS', 'EXPOSURE', 'POPULATION', 'RATE', 'BIRTHS');

-- CreateEnum
CREATE TYPE "count_date" AS ENUM ('YEAR_START', 'MID_YEAR', 'YEAR_END', 'CENSUS');

-- CreateEnum
CREATE TYPE "role" AS ENUM ('READER', 'ANALYST', 'ADMIN');

-- CreateTable
CREATE TABLE "populations" (
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "parent" TEXT,
    "latest_revision" INTEGER NOT NULL,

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

    CONSTRAINT "scenarios_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "scenario_versions" (
    "scenario" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "author" TEXT NOT NULL,
    "population" TEXT NOT NULL,
    "revision" INTEGER NOT NULL,
    "definition" JSONB NOT NULL,
    "conventions" JSONB NOT NULL,

    CONSTRAINT "scenario_versions_pkey" PRIMARY KEY ("scenario","number")
);

-- CreateTable
CREATE TABLE "pinned_forecasts" (
    "scenario" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "sex" "sex" NOT NULL,
    "forecast" JSONB NOT NULL,

    CONSTRAINT "pinned_forecasts_pkey" PRIMARY KEY ("scenario","version","sex")
);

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

-- CreateIndex
CREATE INDEX "populations_parent_idx" ON "populations"("parent");

-- CreateIndex
CREATE INDEX "revisions_import_id_idx" ON "revisions"("import_id");

-- CreateIndex
CREATE INDEX "series_population_added_in_idx" ON "series"("population", "added_in");

-- CreateIndex
CREATE INDEX "scenario_versions_population_revision_idx" ON "scenario_versions"("population", "revision");

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

-- AddForeignKey
ALTER TABLE "populations" ADD CONSTRAINT "populations_parent_fkey" FOREIGN KEY ("parent") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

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
ALTER TABLE "pinned_forecasts" ADD CONSTRAINT "pinned_forecasts_scenario_version_fkey" FOREIGN KEY ("scenario", "version") REFERENCES "scenario_versions"("scenario", "number") ON DELETE RESTRICT ON UPDATE CASCADE;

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
