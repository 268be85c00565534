-- AlterTable
ALTER TABLE "scenario_pins" ADD COLUMN     "forecast" TEXT;

-- AlterTable
ALTER TABLE "scenarios" ADD COLUMN     "search_text" TEXT NOT NULL DEFAULT '';

-- CreateTable
CREATE TABLE "pinned_forecasts" (
    "digest" TEXT NOT NULL,
    "content" JSON NOT NULL,

    CONSTRAINT "pinned_forecasts_pkey" PRIMARY KEY ("digest")
);

-- AddForeignKey
ALTER TABLE "scenario_pins" ADD CONSTRAINT "scenario_pins_forecast_fkey" FOREIGN KEY ("forecast") REFERENCES "pinned_forecasts"("digest") ON DELETE RESTRICT ON UPDATE CASCADE;
