"""The bundled program, as the command mwu."""

import os
import sys

from ._library import NATIVE


def main() -> None:
    os.environ.setdefault("MWU_PYTHON", sys.executable)
    folders = filter(None, [str(NATIVE), os.environ.get("LD_LIBRARY_PATH")])
    os.environ["LD_LIBRARY_PATH"] = ":".join(folders)
    os.execv(NATIVE / "program", ["mwu", *sys.argv[1:]])


if __name__ == "__main__":
    main()
