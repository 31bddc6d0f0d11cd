"""The installed package under the container's real systemd, on a desk with a simulated battery."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from desk import Desk

if os.getcwd() != "/check":
    sys.exit("Run scripts/verify-packages instead.")

SITE = Path("/etc/fcrd/site.toml")
TOKEN = Path("/etc/fcrd/token")
STORAGE = Path("/var/lib/fcrd")


def run(*command):
    """What the command printed. A failure ends the check."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        sys.exit(f"  FAILED: {' '.join(map(str, command))}\n{done.stdout}{run('journalctl', '-u', 'fcr*', '-n', '30')}")
    return done.stdout.strip()


def install(package):
    return run("dpkg", "--install", package)


def shown(name):
    return run("systemctl", "show", "--value", "--property", name, "fcrd")


def log_levels(words):
    """The syslog levels of fcrd's lines that hold these words: 4 is a warning, 6 is information."""
    lines = map(json.loads, run("journalctl", "--quiet", "--unit", "fcrd", "--output", "json").splitlines())
    return {line["PRIORITY"] for line in lines if words in str(line["MESSAGE"])}


def give(path, group):
    shutil.chown(path, group=group)
    os.chmod(path, 0o660)


def open_desk(more=""):
    TOKEN.write_text("a-token-for-the-check\n")
    TOKEN.chmod(0o640)
    # The unit has a /tmp of its own, so the meter's link lies elsewhere.
    desk = Desk("/check/fcrsim", SITE, STORAGE, f"token_file = '{TOKEN}'\n{more}", parent="/run")
    desk.await_bench()
    give(desk.meter, "dialout")
    return desk
