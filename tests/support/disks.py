"""Real disks for tests, mounted in a namespace of this thread's own. A test is skipped where that is not allowed."""

import ctypes
import functools
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress

import pytest

_NEW_MOUNT_NAMESPACE = 0x20000
PAGE = 4096


@functools.cache
def _own_namespace():
    if sys.platform != "linux" or not shutil.which("mount") or ctypes.CDLL(None).unshare(_NEW_MOUNT_NAMESPACE) != 0:
        return False
    # This fails in a chroot, whose mounts scripts/test-other-qgis has made private already.
    subprocess.run(["mount", "--make-rprivate", "/"], capture_output=True, check=False)
    return True


def _command(*words):
    if not _own_namespace():
        pytest.skip("mounting a disk needs Linux, its mount command and root")
    if not shutil.which(words[0]):
        pytest.skip(f"{words[0]} is not installed")
    done = subprocess.run([*map(str, words)], capture_output=True, text=True, check=False)
    if done.returncode:
        pytest.skip(f"this machine cannot mount such a disk: {done.stderr.strip()}")
    return done.stdout.strip()


@contextmanager
def _mounted(place, *words):
    _command(*words, place)
    try:
        yield place
    finally:
        subprocess.run(["umount", "--lazy", str(place)], check=True)


def small_disk(folder, size="8m"):
    folder.mkdir()
    return _mounted(folder, "mount", "-t", "tmpfs", "-o", f"size={size}", "tmpfs")


def read_only(folder):
    return _mounted(folder, "mount", "--bind", "-o", "ro", folder)


def second_name(path, other):
    """`path` also appears at `other`, which must exist. A file that is its own second name cannot be renamed."""
    return _mounted(other, "mount", "--bind", path)


@contextmanager
def caseless_disk(folder):
    """exFAT, as on a memory stick. Like the disks of macOS and Windows, it keeps the case of a name and ignores it."""
    folder.mkdir()
    image = folder.with_suffix(".img")
    image.write_bytes(b"")
    os.truncate(image, 2**25)
    _command("mkfs.exfat", image)
    device = _command("losetup", "--find", "--show", image)
    try:
        with _mounted(folder, "mount.exfat-fuse", device):
            yield folder
    finally:
        subprocess.run(["losetup", "--detach", device], check=True)


def fill(folder, leaving=0):
    """Take all but `leaving` bytes of a small disk. Returns the file that does it."""
    ballast = folder / "ballast"
    ballast.write_bytes(b"")
    with suppress(OSError):
        ballast.write_bytes(bytes(max(shutil.disk_usage(folder).free - leaving, 0)))
    return ballast
