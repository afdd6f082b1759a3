"""The paths that a project file holds: finding them, and writing them."""

import os
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath

from ..model.notices import Notice, Refusal

LONGEST_NAME = 255  # characters, of a file or folder


@dataclass
class ProjectFolder:
    """Where a project file is, and what was assumed in finding the files that it names."""

    project: Path
    notices: list[Notice] = field(default_factory=list)

    def locate(self, written: str) -> Path:
        """Paths are relative to the project file, with either kind of slash.

        A project that was copied from another computer may still have that computer's paths.
        """
        path = self.project.parent / written.strip().replace("\\", "/")
        if "\0" in written or any(len(part) > LONGEST_NAME for part in path.parts):
            message = f"{self.project.name}: {written!r:.60} is no file's name. Correct it."
            raise Refusal("project-file", message)
        if PureWindowsPath(written.strip()).drive and not os.path.exists(path):  # noqa: PTH110
            parts = PureWindowsPath(written.strip()).parts
            for tail in (Path(*parts[start:]) for start in range(1, len(parts))):
                if os.path.isfile(found := self.project.parent / tail):  # noqa: PTH113
                    message = (
                        f"The project file names {written}, which is not on this computer. It is "
                        f"taken to be {tail}, beside the project file."
                    )
                    self.notices.append(Notice("path-assumed", "warning", message))
                    return found
        return path


def relative(target: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(target.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return target.resolve().as_posix()
