-- CreateTable
CREATE TABLE "cause_lists" (
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "groups" JSONB NOT NULL,

    CONSTRAINT "cause_lists_pkey" PRIMARY KEY ("code")
);

-- Causes outnumber the other series by thousands to one, so each kind is found without passing over the other.
CREATE INDEX "series_of_causes" ON "series" ("population", "year", "sex", "added_in", "replaced_in")
  WHERE "cause" IS NOT NULL;
CREATE INDEX "series_of_all_causes" ON "series" ("population") WHERE "cause" IS NULL;
