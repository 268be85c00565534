-- Servers cache whole responses until they hear of a change. This trigger also marks the tables that a backup holds,
-- so every later table needs it too, unless its rows can be recomputed.
CREATE FUNCTION "announce_change"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('graunt_changes', '');
  RETURN NULL;
END $$;

DO $$
DECLARE name text;
BEGIN
  FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename NOT IN ('cached_results', '_prisma_migrations') LOOP
    EXECUTE format('CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION announce_change()', name);
  END LOOP;
END $$;
