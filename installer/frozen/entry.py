"""Where the frozen program starts.

This folder has no __init__.py: with one, PyInstaller would search the checkout ahead of the installed wheel.
"""

import os
import sys


def main() -> int:
    if sys.platform == "linux":
        # Programs that we start, such as a PDF viewer, must not load our libraries.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.get("LD_LIBRARY_PATH_ORIG"):
            os.environ["LD_LIBRARY_PATH"] = original
    if sys.argv[1:] == ["--self-test"]:
        from installer.self_test import self_test

        return self_test()
    if sys.argv[1:] == ["--self-test", "journeys"]:
        from installer.self_test import take_journeys

        return take_journeys()
    from pilegui import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
