CREATE TABLE "boundaries" (
    "population" TEXT NOT NULL,
    "polygons" JSONB NOT NULL,
    "source" TEXT,

    CONSTRAINT "boundaries_pkey" PRIMARY KEY ("population")
);

ALTER TABLE "boundaries" ADD CONSTRAINT "boundaries_population_fkey" FOREIGN KEY ("population") REFERENCES "populations"("code") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TRIGGER "announce_change" AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON "boundaries" EXECUTE FUNCTION "announce_change"();
