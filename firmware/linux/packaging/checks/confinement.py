"""fcrd does nothing that its unit forbids. Under systemd a forbidden call fails without a word, so here strace lists them all."""

import re
import subprocess
from pathlib import Path

from unit import STORAGE, give, install, open_desk

install("fcrd.deb")
UNIT = dict(re.findall(r"^(\w+)=(.*)$", Path("/usr/lib/systemd/system/fcrd.service").read_text(), re.MULTILINE))
CAPABILITIES = "-all,+" + UNIT["CapabilityBoundingSet"].lower().removeprefix("cap_")
AS_THE_UNIT = [
    "setpriv", "--reuid", UNIT["User"], "--regid", UNIT["Group"], "--groups", UNIT["SupplementaryGroups"].replace(" ", ","),
    "--no-new-privs", "--bounding-set", CAPABILITIES, "--inh-caps", CAPABILITIES, "--ambient-caps", CAPABILITIES,
    *UNIT["ExecStart"].split(),
]
HARDWARE = "[clock]\nrequire_sync = true\nds3231_bus = 1\n[gpio]\nalarm_relay = 22\nheartbeat = 24\n"


def expand(names):
    calls = set()
    for name in names:
        if name.startswith("@"):
            listing = subprocess.check_output(["systemd-analyze", "syscall-filter", name], text=True)
            calls |= expand(re.findall(r"^ +([@\w-]+)$", listing, re.MULTILINE))
        else:
            calls.add(name)
    return calls


def check_confinement(desk):
    fcrd = desk.start("fcrd", ["strace", "-Df", "-o", "/check/trace", *AS_THE_UNIT], env={"PATH": "/usr/bin"})
    desk.control_and_stop(fcrd)
    print("".join(f"      {line}\n" for line in desk.log("fcrd").splitlines() if "hardware" in line), end="")

    trace = Path("/check/trace").read_text().split('execve("/usr/lib/fcrd/fcrd"')[1]
    calls = set(re.findall(r"^\d+ +(\w+)\(", trace, re.MULTILINE))
    forbidden = calls - expand(UNIT["SystemCallFilter"].split())
    desk.expect(f"of {len(calls)} kinds of system call, the unit forbids: {sorted(forbidden)}", not forbidden)
    asked = re.search(r"(adjtimex|clock_adjtime)(\(| resumed).*maxerror=", trace)
    desk.expect("it reads the kernel's clock status, and the unit lets it", asked and "ProtectClock" not in UNIT)
    families = set(re.findall(r" socket(?:pair)?\((AF_\w+)", trace))
    desk.expect(f"the unit allows its sockets: {sorted(families)}", families <= set(UNIT["RestrictAddressFamilies"].split()))
    written = set(re.findall(r'openat\(AT_FDCWD, "([^"]+)", O_(?:RDWR|WRONLY)', trace))
    outside = sorted(path for path in written - {str(desk.meter)} if not path.startswith((str(STORAGE), "/dev/", "/proc/self/")))
    desk.expect(f"beside its storage and its devices, it opens for writing: {outside}", not outside)
    devices = {str(desk.meter), "/dev/gpiochip0", "/dev/i2c-1"}
    # Only systemd applies the unit's LimitNICE, so here the control thread is refused its priority.
    refused = [line for line in trace.splitlines() if "EACCES" in line and "setpriority" not in line]
    desk.expect("it may open the serial port, the GPIO chip and the I2C bus", devices <= written and not refused)


# Empty files: they show that the real drivers load and get as far as the device, and that fcrd outlives their failure.
for device, owner in (("/dev/gpiochip0", "gpio"), ("/dev/i2c-1", "i2c")):
    Path(device).touch()
    give(device, owner)

with open_desk(HARDWARE) as the_desk:
    check_confinement(the_desk)
