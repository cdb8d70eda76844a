"""Runs hdiutil, which often fails with "Resource busy" while macOS scans a new volume.

python installer/macos/hdiutil.py ARGUMENTS
"""

import subprocess
import sys
import time

PAUSES = (2, 5, 10, 20, 40)
"""Seconds before each further try."""


def hdiutil(*arguments: str) -> None:
    command = ["hdiutil", *arguments]
    for pause in PAUSES:
        if subprocess.run(command, check=False).returncode == 0:
            return
        print(f"hdiutil {arguments[0]} failed. Trying again in {pause} s.", file=sys.stderr, flush=True)
        time.sleep(pause)
    subprocess.run(command, check=True)


if __name__ == "__main__":
    hdiutil(*sys.argv[1:])
