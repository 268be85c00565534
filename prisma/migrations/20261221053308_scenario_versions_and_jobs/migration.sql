-- CreateEnum
CREATE TYPE "job_status" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- DropForeignKey
ALTER TABLE "pinned_forecasts" DROP CONSTRAINT "pinned_forecasts_scenario_version_fkey";

-- AlterTable
ALTER TABLE "scenario_versions" ADD COLUMN     "description" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "job_id" INTEGER,
ADD COLUMN     "note" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "omissions" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN     "tags" TEXT[],
ADD COLUMN     "warnings" JSONB NOT NULL DEFAULT '[]',
ALTER COLUMN "definition" SET DATA TYPE JSON;

-- AlterTable
ALTER TABLE "scenarios" ADD COLUMN     "archived_at" TIMESTAMPTZ(3);

-- DropTable
DROP TABLE "pinned_forecasts";

-- CreateTable
CREATE TABLE "scenario_pins" (
    "scenario" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "sex" "sex" NOT NULL,
    "content" JSON NOT NULL,

    CONSTRAINT "scenario_pins_pkey" PRIMARY KEY ("scenario","version","sex")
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
CREATE INDEX "jobs_status_idx" ON "jobs"("status");

-- CreateIndex
CREATE INDEX "scenario_versions_job_id_idx" ON "scenario_versions"("job_id");

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_job_id_fkey" FOREIGN KEY ("job_id") REFERENCES "jobs"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_pins" ADD CONSTRAINT "scenario_pins_scenario_version_fkey" FOREIGN KEY ("scenario", "version") REFERENCES "scenario_versions"("scenario", "number") ON DELETE RESTRICT ON UPDATE CASCADE;
