"""What `scripts/record-release` wrote of each release."""

import json
import tarfile
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).with_name("releases")
# The example site, output layers and models. In an archive they are small, and no tool can touch a byte of them.
STORED = "stored.tar.xz"


@dataclass(frozen=True)
class Release:
    commit: str

    def read(self, name):
        return json.loads((FOLDER / self.commit / f"{name}.json").read_text(encoding="utf-8"))

    def unpack(self, folder):
        with tarfile.open(FOLDER / self.commit / STORED) as archive:
            for member in archive:
                path = folder / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(member).read())
        return folder


RELEASES = [Release(path.name) for path in sorted(FOLDER.glob("*")) if path.is_dir()]
