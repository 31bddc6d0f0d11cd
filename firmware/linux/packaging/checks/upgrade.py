"""A site that runs the released package is upgraded, and rolled back as docs/install.md says."""

import json
from datetime import datetime, timedelta, timezone
from pathlib import Path

from unit import SITE, TOKEN, install, open_desk, run, shown


def trace():
    return [line for line in run("fcrd", "export", "--site", SITE).splitlines() if not line.startswith("warning:")]


def run_the_release(desk):
    SITE.write_text(SITE.read_text().replace("fcr_mw = 1.0", "fcr_mw = 1.0\nvolume = 'schedule'"))
    run("systemctl", "enable", "--now", "fcrd")
    hour = datetime.now(timezone.utc).replace(minute=0, second=0, microsecond=0)
    Path("schedule.json").write_text(json.dumps([{"start": hour.isoformat(), "end": (hour + timedelta(days=1)).isoformat(), "mw": 0.8}]))
    desk.until("the released fcrd answers", lambda: desk.get("/healthz"))
    run("fcrd", "schedule", "schedule.json", "--site", SITE)
    # Half of the scheduled 0.8 MW at 100 mHz.
    desk.drive(50.1, 0.4)
    desk.until("it keeps a journal", lambda: len(trace()) > 3)


def check_guard(desk):
    pid = shown("MainPID")
    TOKEN.chmod(0o600)
    said = install("fcrd.deb")
    desk.expect("an upgrade names a token that only root can read, and restarts nothing", "NOT restarted" in said and str(TOKEN) in said)
    desk.expect("the released fcrd still runs", shown("MainPID") == pid)
    desk.drive(49.9, -0.4)
    TOKEN.chmod(0o640)

    sound = SITE.read_text()
    SITE.write_text(sound + "[unknown]\n")
    desk.expect("a site file that is refused has the same effect", "NOT restarted" in install("fcrd.deb") and shown("MainPID") == pid)
    SITE.write_text(sound)


def check_upgrade(desk, rows):
    pid = shown("MainPID")
    install("fcrd.deb")
    desk.expect("the upgrade restarts the service", shown("MainPID") not in (pid, "0"))
    desk.expect("which stays enabled", shown("UnitFileState") == "enabled")
    desk.drive(50.2, 0.8)
    desk.until("the new fcrd adds to the journal", lambda: any(",50.2" in row[:30] for row in trace()))
    desk.expect("and exports the released one's rows unchanged", trace()[: len(rows)] == rows)
    desk.expect("it has not had to be restarted", shown("NRestarts") == "0")


def check_rollback(desk):
    rows, pid = trace(), shown("MainPID")
    install("released.deb")
    desk.until("the released package goes back in, and its fcrd runs", lambda: shown("MainPID") != pid and desk.get("/healthz"))
    run("fcrd", "schedule", "schedule.json", "--site", SITE)
    desk.drive(49.8, -0.8)
    desk.until("it adds to the journal that the new version left", lambda: len(trace()) > len(rows) + 2)
    desk.expect("and exports the rows of both versions unchanged", trace()[: len(rows)] == rows)


install("released.deb")
with open_desk() as the_desk:
    run_the_release(the_desk)
    released_rows = trace()
    check_guard(the_desk)
    check_upgrade(the_desk, released_rows)
    check_rollback(the_desk)
