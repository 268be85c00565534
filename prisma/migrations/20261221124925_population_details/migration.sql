-- AlterTable
ALTER TABLE "imports" ADD COLUMN     "detail_changes" JSONB;

-- AlterTable
ALTER TABLE "populations" ADD COLUMN     "hidden" BOOLEAN NOT NULL DEFAULT false;
