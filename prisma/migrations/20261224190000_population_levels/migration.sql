ALTER TABLE "populations" ADD COLUMN "level" TEXT;
