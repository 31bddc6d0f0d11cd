"""Usage: desk.py FCRSIM FCRD...: a built fcrd must drive the bench both ways, keep a journal and stop at zero."""

import json
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import closing
from pathlib import Path

# It only ends a check that hangs.
PATIENCE_SECONDS = 120


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Desk:
    """The reference site on a pseudo-terminal and loopback ports. Whatever it starts ends with it."""

    def __init__(self, fcrsim, site, storage, more="", parent=None):
        self.storage, self.web_port, self.children = storage, free_port(), []
        self.scratch = tempfile.TemporaryDirectory(prefix="fcr-desk-", dir=parent)
        self.folder = Path(self.scratch.name)
        self.folder.chmod(0o755)
        self.meter = self.folder / "meter"
        site.write_text(
            "[delivery_point]\nfcr_mw = 1.0\n[battery]\npower_mw = 1.25\nenergy_mwh = 2.0\n"
            f"[[meter]]\nport = '{self.meter}'\n[[inverter]]\nhost = 'localhost'\nport = {free_port()}\n"
            f"[storage]\ndirectory = '{storage}'\n[web]\nlisten = '127.0.0.1:{self.web_port}'\n{more}"
        )
        self.bench = self.start("bench", [fcrsim, "bench", "--site", site, "--step", "0", "--json"], stdin=subprocess.PIPE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for child in self.children:
            child.kill()
            child.wait()
        self.scratch.cleanup()

    def start(self, name, command, **options):
        with open(self.folder / f"{name}.log", "w") as log:
            self.children.append(subprocess.Popen(command, stdout=log, stderr=log, **options))
        return self.children[-1]

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def expect(self, what, holds):
        if not holds:
            logs = "".join(f"--- {path.stem}\n{path.read_text()[-3000:]}" for path in self.folder.glob("*.log"))
            sys.exit(f"  FAILED: {what}\n{logs}")
        print(f"  ok: {what}", flush=True)

    def until(self, what, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (holds := condition()) and time.monotonic() < deadline:
            time.sleep(0.1)
        self.expect(what, holds)

    def battery(self, key):
        seconds = [line for line in self.log("bench").splitlines() if line.startswith("{") and line.endswith("}")]
        return json.loads(seconds[-1])[key] if seconds else None

    def await_bench(self):
        self.until("the bench plays", lambda: self.battery("power_mw") == 0)

    def get(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with direct.open(f"http://127.0.0.1:{self.web_port}{path}", timeout=10) as answer:
                return answer.read().decode()
        except OSError:
            return None

    def drive(self, hertz, mw):
        self.bench.stdin.write(f"frequency {hertz}\n".encode())
        self.bench.stdin.flush()
        self.until(f"{hertz} Hz gives {mw} MW", lambda: self.battery("setpoint_mw") == mw and abs(self.battery("power_mw") - mw) < 0.01)

    def control_and_stop(self, fcrd):
        # 1 MW at 200 mHz, and a high frequency charges.
        self.drive(50.1, 0.5)
        self.drive(49.8, -1.0)
        self.until("the API shows it", lambda: json.loads(self.get("/api/status") or "{}").get("setpoint_mw") == -1)
        fcrd.terminate()
        self.expect("SIGTERM ends fcrd with status 0, which says that zero was confirmed", fcrd.wait(PATIENCE_SECONDS) == 0)
        self.until("the bench is at zero", lambda: self.battery("setpoint_mw") == 0)
        with closing(sqlite3.connect(f"file:{self.storage}/journal.sqlite?immutable=1", uri=True)) as journal:
            self.expect("the journal has records", journal.execute("select count(*) from record").fetchone()[0] > 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="fcr-site-") as folder:
        site_file = Path(folder, "site.toml")
        with Desk(sys.argv[1], site_file, folder) as desk:
            desk.await_bench()
            desk.control_and_stop(desk.start("fcrd", [*sys.argv[2:], "run", "--site", site_file]))
