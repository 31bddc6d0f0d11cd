"""systemd starts and stops the installed fcrpool, with its example file, and a purge keeps its files."""

import json
import os
import shutil
import time
import urllib.request

from unit import install, run

install("fcrpool.deb")
shutil.copy("/usr/share/fcrpool/pool.toml", "/etc/fcrpool/pool.toml")
run("systemctl", "enable", "--now", "fcrpool")
for tries_left in reversed(range(600)):
    try:
        with urllib.request.urlopen("http://127.0.0.1:8090/api/status", timeout=10) as answer:
            sites = [site["name"] for site in json.load(answer)["sites"]]
        break
    except OSError:
        assert tries_left, run("journalctl", "--unit", "fcrpool")
        time.sleep(0.2)
assert "quarry" in sites, sites
print("  ok: fcrpool starts, and its API lists the example's sites")

run("systemctl", "stop", "fcrpool")
outcome = run("systemctl", "show", "--property", "Result,NRestarts", "fcrpool").split()
assert sorted(outcome) == ["NRestarts=0", "Result=success"], run("journalctl", "--unit", "fcrpool")
run("test", "-n", run("find", "/var/lib/fcrpool", "-name", "*.sqlite", "-size", "+0"))
print("  ok: it has kept a journal, and stops in order")

run("systemctl", "start", "fcrpool")
run("dpkg", "--purge", "fcrpool")
assert run("systemctl", "show", "--value", "--property", "ActiveState", "fcrpool").strip() == "inactive"
assert not os.path.lexists("/etc/systemd/system/multi-user.target.wants/fcrpool.service")
assert os.path.exists("/etc/fcrpool/pool.toml") and os.path.exists("/var/lib/fcrpool/pool.sqlite")
print("  ok: a purge stops and disables it, and keeps the pool file and the journal")
