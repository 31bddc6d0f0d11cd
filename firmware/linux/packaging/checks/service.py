"""systemd starts, watches, restarts and stops the installed fcrd."""

import subprocess
import zipfile
from pathlib import Path

from unit import STORAGE, install, log_levels, open_desk, run, shown


def check_ready(desk):
    run("systemctl", "enable", "--now", "fcrd")
    desk.expect("systemctl start returns once fcrd says that it is ready", (shown("Type"), shown("SubState")) == ("notify", "running"))
    desk.drive(50.1, 0.5)
    desk.until("fcrd status --check, without --site, says that all is well", all_is_well)


def all_is_well():
    return subprocess.run(["fcrd", "status", "--check"], capture_output=True).returncode == 0


def check_log_levels(desk):
    run("fcrd", "service", "out")
    desk.until("out of service the battery is at zero", lambda: desk.battery("setpoint_mw") == 0)
    desk.until("an alarm reaches the system's log as a warning", lambda: log_levels("out_of_service raised") == {"4"})
    desk.expect("and fcrd status --check fails", not all_is_well())
    run("fcrd", "service", "in")
    desk.until("its end is logged as information", lambda: log_levels("out_of_service cleared") == {"6"})


def check_watchdog(desk):
    desk.drive(49.9, -0.5)
    pid = shown("MainPID")
    loop = next(task.name for task in Path(f"/proc/{pid}/task").iterdir() if (task / "comm").read_text() == "site loop\n")
    holder = desk.start("holder", ["strace", "-p", loop, "-e", "trace=poll", "-e", "inject=poll:delay_enter=100s"])
    desk.until("with the loop's thread alone held, the watchdog fires", lambda: "Watchdog timeout" in run("journalctl", "-u", "fcrd"))
    holder.kill()
    desk.until("systemd starts a new fcrd", lambda: shown("SubState") == "running" and shown("MainPID") != pid)
    desk.expect("and it has done so only this once", shown("NRestarts") == "1")
    desk.drive(49.8, -1.0)


def check_stop(desk):
    run("systemctl", "stop", "fcrd")
    desk.expect("a stop ends fcrd with status 0: zero was confirmed", (shown("Result"), shown("ExecMainStatus")) == ("success", "0"))
    desk.until("the battery is at zero", lambda: desk.battery("setpoint_mw") == 0)


def first_rows():
    return [line for line in run("fcrd", "export").splitlines() if not line.startswith("warning:")][:5]


def check_restore(desk):
    run("systemctl", "start", "fcrd")
    desk.until("the journal has the rows that will be compared", lambda: len(first_rows()) == 5)
    run("fcrd", "backup", "site.tar")
    run("systemctl", "stop", "fcrd")
    old_rows = first_rows()
    run("find", STORAGE, "-mindepth", "1", "-delete")
    run("fcrd", "restore", "site.tar")
    run("systemctl", "start", "fcrd")
    desk.drive(50.1, 0.5)
    desk.until("after root has restored a backup, the service can use it", all_is_well)
    new_rows = first_rows()
    desk.expect("and it has the old records" + ("" if new_rows == old_rows else f": {old_rows} became {new_rows}"), new_rows == old_rows)
    run("fcrd", "support", "support.zip")
    with zipfile.ZipFile("support.zip") as bundle:
        desk.expect("a support bundle has the system's log", b"Watchdog timeout" in bundle.read("log.txt"))


install("fcrd.deb")
with open_desk() as the_desk:
    check_ready(the_desk)
    check_log_levels(the_desk)
    check_watchdog(the_desk)
    check_stop(the_desk)
    check_restore(the_desk)
