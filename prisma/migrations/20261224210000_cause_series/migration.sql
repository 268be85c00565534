-- A row for each cause made a large import slow, so the causes of one sex and year now share a row.
-- The view "series" shows both tables as the one that they replace.

CREATE TABLE "all_cause_series" (
    "id" BIGSERIAL NOT NULL,
    "population" TEXT NOT NULL,
    "sex" "sex" NOT NULL,
    "year" INTEGER NOT NULL,
    "measure" "measure" NOT NULL,
    "count_date" "count_date",
    "counted_on" DATE,
    "ages" INTEGER[] NOT NULL,
    "end_age" INTEGER,
    "values" DOUBLE PRECISION[] NOT NULL,
    "unknown_age" DOUBLE PRECISION NOT NULL,
    "modelled" BOOLEAN NOT NULL,
    "digest" TEXT NOT NULL,
    "added_in" INTEGER NOT NULL,
    "replaced_in" INTEGER,

    CONSTRAINT "all_cause_series_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "value_for_each_age" CHECK (cardinality("ages") > 0 AND cardinality("ages") = cardinality("values")),
    -- PostgreSQL orders NaN above Infinity, so this refuses both.
    CONSTRAINT "values_finite" CHECK (0 <= ALL ("values") AND 'Infinity' > ALL ("values")),
    CONSTRAINT "counts_are_dated" CHECK (("measure" = 'POPULATION') = ("count_date" IS NOT NULL)),
    CONSTRAINT "replaced_after_added" CHECK ("replaced_in" > "added_in")
);

CREATE TABLE "cause_series" (
    "id" BIGSERIAL NOT NULL,
    "population" TEXT NOT NULL,
    "sex" "sex" NOT NULL,
    "year" INTEGER NOT NULL,
    "measure" "measure" NOT NULL,
    "causes" TEXT[] NOT NULL,
    "ages" INTEGER[] NOT NULL,
    "end_age" INTEGER,
    "values" DOUBLE PRECISION[] NOT NULL,
    "unknown_ages" DOUBLE PRECISION[] NOT NULL,
    "modelled" BOOLEAN NOT NULL,
    "digest" TEXT NOT NULL,
    "added_in" INTEGER NOT NULL,
    "replaced_in" INTEGER,

    CONSTRAINT "cause_series_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "value_for_each_cause_and_age" CHECK (
      cardinality("values") > 0 AND array_ndims("values") = 2 AND array_length("values", 1) = cardinality("causes")
      AND array_length("values", 2) = cardinality("ages") AND cardinality("unknown_ages") = cardinality("causes")),
    CONSTRAINT "values_finite" CHECK (0 <= ALL ("values") AND 'Infinity' > ALL ("values")),
    CONSTRAINT "deaths_or_rates" CHECK ("measure" IN ('DEATHS', 'RATE')),
    CONSTRAINT "replaced_after_added" CHECK ("replaced_in" > "added_in")
);

-- Compressing the values would take most of an import's time.
ALTER TABLE "cause_series" ALTER COLUMN "values" SET STORAGE EXTERNAL;

INSERT INTO "all_cause_series"
SELECT "id", "population", "sex", "year", "measure", "count_date", "counted_on", "ages", "end_age", "values",
  "unknown_age", "modelled", "digest", "added_in", "replaced_in"
FROM "series" WHERE "cause" IS NULL;
SELECT setval('"all_cause_series_id_seq"', max("id")) FROM "all_cause_series";

INSERT INTO "cause_series" ("population", "sex", "year", "measure", "causes", "ages", "end_age", "values",
  "unknown_ages", "modelled", "digest", "added_in", "replaced_in")
SELECT "population", "sex", "year", "measure", array_agg("cause"), "ages", "end_age", array_agg("values"),
  array_agg("unknown_age"), "modelled", "digest", "added_in", "replaced_in"
FROM "series" WHERE "cause" IS NOT NULL
GROUP BY "population", "sex", "year", "measure", "ages", "end_age", "modelled", "digest", "added_in", "replaced_in";

CREATE INDEX "all_cause_series_population_year_idx" ON "all_cause_series"("population", "year");
CREATE INDEX "cause_series_population_year_idx" ON "cause_series"("population", "year");
CREATE UNIQUE INDEX "all_cause_series_one_current" ON "all_cause_series" ("population", "sex", "year", "measure", "count_date")
  NULLS NOT DISTINCT WHERE "replaced_in" IS NULL;
CREATE UNIQUE INDEX "cause_series_one_current" ON "cause_series" ("population", "sex", "year", "measure", "ages", "end_age", "modelled")
  NULLS NOT DISTINCT WHERE "replaced_in" IS NULL;

ALTER TABLE "all_cause_series" ADD CONSTRAINT "all_cause_series_population_fkey" FOREIGN KEY ("population") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "cause_series" ADD CONSTRAINT "cause_series_population_fkey" FOREIGN KEY ("population") REFERENCES "populations"("code") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "all_cause_series" EXECUTE FUNCTION "announce_change"();
CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "cause_series" EXECUTE FUNCTION "announce_change"();

ALTER TABLE "series" RENAME TO "former_series";

-- A row for each series, for people with psql. A cause's id is negative, and tells its row and its place in it.
CREATE VIEW "series" AS
SELECT "id", "population", "sex", "year", "measure", "count_date", "counted_on", NULL::TEXT AS "cause", "ages", "end_age",
  "values", "unknown_age", "modelled", "digest", "added_in", "replaced_in"
FROM "all_cause_series"
UNION ALL
SELECT -(s."id" * 10000000 + c."position"), s."population", s."sex", s."year", s."measure", NULL, NULL, c."cause", s."ages",
  s."end_age", c."values", c."unknown_age", s."modelled", s."digest", s."added_in", s."replaced_in"
FROM "cause_series" s, LATERAL (
  SELECT * FROM unnest(s."causes", s."unknown_ages") WITH ORDINALITY AS named ("cause", "unknown_age", "position")
  JOIN (
    SELECT ("cell" - 1) / cardinality(s."ages") + 1 AS "position", array_agg("value" ORDER BY "cell") AS "values"
    FROM unnest(s."values") WITH ORDINALITY AS v ("value", "cell") GROUP BY 1
  ) figures USING ("position")
) c;

CREATE OR REPLACE VIEW "cells" AS
SELECT s."population", s."sex", s."year", s."measure", s."count_date", s."cause", c."age",
  coalesce(s."ages"[c."position" + 1], s."end_age") - c."age" AS "width", c."value", s."added_in", s."replaced_in"
FROM "series" s, unnest(s."ages", s."values") WITH ORDINALITY AS c ("age", "value", "position");

-- Whoever could read the table can read the view, and the operator's own views of it follow.
DO $$
DECLARE
  reader RECORD;
  own RECORD;
BEGIN
  FOR reader IN SELECT grantee FROM pg_class, aclexplode(relacl)
    WHERE oid = '"former_series"'::regclass AND privilege_type = 'SELECT' AND grantee <> relowner
  LOOP
    EXECUTE format('GRANT SELECT ON "series" TO %s', CASE reader.grantee WHEN 0 THEN 'PUBLIC' ELSE reader.grantee::regrole::text END);
  END LOOP;
  FOR own IN SELECT DISTINCT v.oid::regclass AS name, 'WITH (' || array_to_string(v.reloptions, ', ') || ')' AS options
    FROM pg_depend d JOIN pg_rewrite r ON r.oid = d.objid JOIN pg_class v ON v.oid = r.ev_class
    WHERE d.classid = 'pg_rewrite'::regclass AND d.refobjid = '"former_series"'::regclass
  LOOP
    EXECUTE format('CREATE OR REPLACE VIEW %s %s AS %s', own.name, own.options,
      replace(pg_get_viewdef(own.name), 'former_series', 'series'));
  END LOOP;
END $$;

DROP TABLE "former_series";
