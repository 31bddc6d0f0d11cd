-- The sites and Virtual Delivery Points, by name. The pool itself has the empty name.
CREATE TABLE source (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);

-- Each site's records, for site_record_days. The first record of a Time Step counts. NULL is a value that was not measured.
CREATE TABLE site_record (
  time_ms INTEGER NOT NULL, source INTEGER NOT NULL,
  deviation_mhz INTEGER, alert INTEGER, weight_ppm INTEGER, volume_w INTEGER, requested_w INTEGER, setpoint_w INTEGER,
  measured_w INTEGER, ch_dch_w INTEGER, dp_fcr INTEGER, soc_ppm INTEGER, upward_j INTEGER, downward_j INTEGER, baseline_w INTEGER,
  PRIMARY KEY (time_ms, source)
) WITHOUT ROWID;

-- The sums of the pool and of each Virtual Delivery Point, for keep_days.
CREATE TABLE sum (
  time_ms INTEGER NOT NULL, source INTEGER NOT NULL,
  deviation_mhz INTEGER, alert INTEGER, weight_ppm INTEGER, volume_w INTEGER, requested_w INTEGER, setpoint_w INTEGER,
  measured_w INTEGER, ch_dch_w INTEGER, dp_fcr INTEGER, soc_ppm INTEGER, upward_j INTEGER, downward_j INTEGER, baseline_w INTEGER,
  missing_sites INTEGER NOT NULL,
  PRIMARY KEY (time_ms, source)
) WITHOUT ROWID;

-- The Time Steps that have got a record since they were last summed, and when they got it.
CREATE TABLE unsummed (time_ms INTEGER PRIMARY KEY, changed_ms INTEGER NOT NULL);

-- Alarms, commands, schedules, trades, tests and outages.
CREATE TABLE event (id INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, kind TEXT NOT NULL, json TEXT NOT NULL);
CREATE INDEX event_by_time ON event (time_ms);
