-- One row per Time Step. The id counts arrivals, so a clock that steps back repeats a time and overwrites nothing.
-- NULL is a value that was not measured.
CREATE TABLE record (
  id INTEGER PRIMARY KEY,
  time_ms INTEGER NOT NULL,
  deviation_mhz INTEGER,
  zero_mean_mhz INTEGER,
  reaction_mhz INTEGER,
  alert INTEGER,
  weight_ppm INTEGER,
  volume_w INTEGER,
  requested_w INTEGER,
  setpoint_w INTEGER,
  measured_w INTEGER,
  ch_dch_w INTEGER,
  margin_wh INTEGER,
  dp_fcr INTEGER,
  soc_ppm INTEGER,
  mode INTEGER,        -- 0 unavailable, 1 idle, 2 normal, 3 entering_reserve, 4 reserve, 5 leaving_reserve, 6 test
  band INTEGER,        -- 0 inside, 1 excused, 2 violated
  test_phase INTEGER,  -- 0 none, 1 waiting, 2 baseline, 3 profile, 4 follow_up
  upward_wh INTEGER,
  downward_wh INTEGER,
  outside_w INTEGER,
  trim_w INTEGER,
  meter INTEGER,
  measured_is_substitute INTEGER,
  clock_trusted INTEGER,
  in_service INTEGER
);
CREATE INDEX record_by_time ON record (time_ms);

-- Alarms, commands, blocks, test endings and outages, each after the record with that id.
CREATE TABLE event (id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, record_id INTEGER NOT NULL, kind TEXT NOT NULL, json TEXT NOT NULL);
CREATE INDEX event_by_kind ON event (kind);

-- For each hour since 1970, how many Time Steps have both frequency and DP_measured.
CREATE TABLE tally (hour INTEGER PRIMARY KEY, first_ms INTEGER NOT NULL, measured INTEGER NOT NULL);

-- The last id that the broker has of 'record' and of 'event', and the last record counted in 'tally'.
CREATE TABLE mark (name TEXT PRIMARY KEY, id INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO mark VALUES ('record', 0), ('event', 0), ('tally', 0);

-- MQTT commands that must not run again.
CREATE TABLE command_id (id TEXT PRIMARY KEY, expires_ms INTEGER NOT NULL) WITHOUT ROWID;
