"""Install silcheck into `.venv`, and check the worked specs. It needs nothing but Python."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE / ".venv" / ("Scripts" if os.name == "nt" else "bin")
STAMP = HERE / ".venv" / "demo-installed"


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - any Python may be given this file
        sys.exit(f"silcheck needs Python 3.11 or later, and this is {sys.version.split()[0]}")
    if not STAMP.exists() or STAMP.stat().st_mtime < (HERE / "pyproject.toml").stat().st_mtime:
        print("Installing silcheck into .venv", flush=True)
        venv.create(PROGRAMS.parent, symlinks=os.name != "nt", with_pip=True)
        install = [str(PROGRAMS / "python"), "-m", "pip", "install", "--quiet", "--editable", ".[sign]"]
        if failed := subprocess.call(install, cwd=HERE):
            return failed
        STAMP.touch()
    return subprocess.call([str(PROGRAMS / "silcheck"), "check", "specs"], cwd=HERE)


if __name__ == "__main__":
    sys.exit(main())
