-- Added to format 1 whenever it is opened for writing. Nothing here changes what version 0.1.0 reads or writes, so that
-- version can go on with the same file after a rollback.

-- The columns of a record that came later, such as available_w and baseline_w. RecordRow lists them, and each is added to a
-- file that lacks it. A record of version 0.1.0 has no row here.
CREATE TABLE IF NOT EXISTS record_more (id INTEGER PRIMARY KEY);

-- Extremes and sums of the records in each minute, quarter-hour and 4 hours, and the last record that they include.
-- They are made from the records again if both tables are dropped.
CREATE TABLE IF NOT EXISTS summary (
  span_ms INTEGER, start_ms INTEGER, last_id INTEGER NOT NULL, packed BLOB NOT NULL, PRIMARY KEY (span_ms, start_ms)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS summarised (through_id INTEGER NOT NULL);
INSERT INTO summarised SELECT 0 WHERE NOT EXISTS (SELECT * FROM summarised);

-- Every sample and write around a variation, a test or a fault; each row holds about 2 s of them, from its time on.
CREATE TABLE IF NOT EXISTS sample (id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, record_id INTEGER NOT NULL, packed BLOB NOT NULL);
CREATE INDEX IF NOT EXISTS sample_by_time ON sample (time_ms);

CREATE INDEX IF NOT EXISTS event_by_kind_and_time ON event (kind, time_ms);
