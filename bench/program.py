"""Running the mwu program from a benchmark."""

import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Program:
    path: str
    environment: dict[str, str] | None = None

    def solve(self, plugin: str, file: Path, *flags: str) -> dict[str, Any]:
        """The result's fields, with `peak_mb` and `wall_seconds` for the whole process."""
        command = [self.path, "solve", plugin, str(file), "--json", "--quiet", *flags]
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            child = subprocess.Popen(
                command, stdout=output, stderr=subprocess.DEVNULL, env=self.environment
            )
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode < 0:
                raise RuntimeError(f"{command} died of signal {-child.returncode}")
            output.seek(0)
            result: dict[str, Any] = json.load(output)
        return result | {"peak_mb": usage.ru_maxrss / 1024, "wall_seconds": wall}

    def generate(self, kind: str, recipe: str, folder: Path) -> Path:
        """Writes the instance for a recipe, such as "rows=10 columns=20", into the folder."""
        path = folder / "-".join([kind, *(pair.split("=")[1] for pair in recipe.split())])
        settings = [word for pair in recipe.split() for word in ("--set", pair)]
        with path.open("wb") as file:
            subprocess.run([self.path, "generate", kind, *settings], stdout=file, check=True)
        return path
