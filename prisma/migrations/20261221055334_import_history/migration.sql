-- AlterTable
ALTER TABLE "imports" ADD COLUMN     "reverts_id" INTEGER;

-- AlterTable
ALTER TABLE "populations" ADD COLUMN     "parts" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AddForeignKey
ALTER TABLE "imports" ADD CONSTRAINT "imports_reverts_id_fkey" FOREIGN KEY ("reverts_id") REFERENCES "imports"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
