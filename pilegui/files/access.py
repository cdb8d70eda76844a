"""Keeps who may use a file, when a new file takes its place."""

import contextlib
import ctypes
import os
import stat
import sys
from pathlib import Path

_ACL = "system.posix_acl_access"
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4
_REPLACEFILE_IGNORE_MERGE_ERRORS = 2


def pass_on_access(old: Path, new: Path) -> bool:
    """Gives `new` the owner, group, mode and access list of `old`. Returns whether it can then stand in for `old`."""
    before = old.stat()
    if sys.platform == "win32":
        return before.st_nlink <= 1
    for owner, group in ((-1, before.st_gid), (before.st_uid, -1)):
        with contextlib.suppress(OSError):
            os.chown(new, owner, group)
    with contextlib.suppress(OSError):  # Some drives have no modes.
        new.chmod(stat.S_IMODE(before.st_mode))
    has_attributes, after = _copy_attributes(old, new), new.stat()
    if before.st_nlink > 1 or not has_attributes or after.st_gid != before.st_gid:
        return False
    return after.st_uid == before.st_uid or _may_change_owner(old, before)


def replace(new: Path, old: Path) -> None:
    """On Windows a plain rename would drop the access list of the old file, which ReplaceFile keeps."""
    if sys.platform == "win32" and old.exists():
        flags = _REPLACEFILE_IGNORE_MERGE_ERRORS
        if ctypes.windll.kernel32.ReplaceFileW(str(old), str(new), None, flags, None, None):
            return
    new.replace(old)


def _copy_attributes(old: Path, new: Path) -> bool:
    """Whether the access list was kept. Other attributes, such as a file manager's tags, are kept if they can be."""
    if sys.platform == "darwin":
        flags = _COPYFILE_ACL | _COPYFILE_XATTR
        return bool(ctypes.CDLL(None).copyfile(os.fsencode(old), os.fsencode(new), None, flags) == 0)
    kept = True
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.removexattr(new, _ACL)  # The new file may have inherited one from its folder.
        for name in _attributes(old):
            try:
                os.setxattr(new, name, os.getxattr(old, name))
            except OSError:
                kept &= "acl" not in name.lower()
    return kept


def _attributes(path: Path) -> list[str]:
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            return os.listxattr(path)
    return []


def _may_change_owner(path: Path, status: os.stat_result) -> bool:
    """It may if its owner is sure to keep the use of it, as a member of its group or as anyone else."""
    if sys.platform == "win32" or path.parent.stat().st_mode & stat.S_ISVTX:
        return False
    import pwd

    if any("acl" in name.lower() for name in _attributes(path)):
        return False
    try:
        owner = pwd.getpwuid(status.st_uid)
        groups = os.getgrouplist(owner.pw_name, owner.pw_gid)
    except (KeyError, OSError):
        return False
    needed = stat.S_IRGRP | stat.S_IWGRP if status.st_gid in groups else stat.S_IROTH | stat.S_IWOTH
    return status.st_mode & needed == needed
