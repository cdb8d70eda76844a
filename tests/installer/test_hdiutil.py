import subprocess

import pytest

from installer.macos import hdiutil


@pytest.mark.parametrize(("failures", "tries"), [(0, 1), (2, 3), (99, 6)])
def test_a_busy_hdiutil_is_tried_again_but_not_for_ever(monkeypatch, failures, tries):
    def run(command, check):
        calls.append(command)
        done = subprocess.CompletedProcess(command, int(len(calls) <= failures))
        return done.check_returncode() if check else done

    calls = []
    monkeypatch.setattr(hdiutil.subprocess, "run", run)
    monkeypatch.setattr(hdiutil.time, "sleep", lambda _: None)
    try:
        hdiutil.hdiutil("create", "out.dmg")
    except subprocess.CalledProcessError:
        calls.append("gave up")
    assert calls == [["hdiutil", "create", "out.dmg"]] * tries + ["gave up"] * (failures == 99)
