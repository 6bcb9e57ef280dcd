-- A revision keeps the results that it had when it was saved, as JSON. Earlier revisions have none.
ALTER TABLE stored_designs ADD COLUMN results VARCHAR;

CREATE OR REPLACE VIEW designs AS SELECT name, revision, created_at, note, toml FROM stored_designs;
