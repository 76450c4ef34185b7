import argparse
import os
import platform
import re
import resource
import sys
from pathlib import Path

from . import growth, idle, languages, latency, load, printing, stalls, traffic
from .report import BenchmarkError

SECTIONS = {
    "bytes": traffic.measure,
    "latency": latency.measure,
    "idle": idle.measure,
    "load": load.measure,
    "stalls": stalls.measure,
    "languages": languages.measure,
    "print": printing.measure,
    "growth": growth.measure,
}


def hardware() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
            f"{memory:.0f} GiB, {system}, Linux {platform.release().split('-')[0]}; "
            f"load average {os.getloadavg()[0]:.1f} at the start")


def main() -> int:
    parser = argparse.ArgumentParser("scripts/bench", description="Measure poled.")
    parser.add_argument("section", nargs="*", help=f"{', '.join(SECTIONS)}; all by default")
    names = parser.parse_args().section or list(SECTIONS)
    for name in set(names) - set(SECTIONS):
        parser.error(f"no section {name!r}; there are {', '.join(SECTIONS)}")
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))

    print(f"Hardware: {hardware()}.")
    missed = 0
    for name in names:
        try:
            tables = SECTIONS[name]()
        except BenchmarkError as error:
            print(f"scripts/bench: {name}: {error}", file=sys.stderr)
            return 1
        for table in tables:
            print(f"\n{table}", flush=True)
            missed += table.missed
    print(f"\nTargets missed: {missed}.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
