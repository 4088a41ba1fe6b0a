"""The tutorial, step by step as it is written. Comments in it stand for what its reader does by hand."""

import os
import re
import subprocess
import sys
from datetime import date
from pathlib import Path

from openpyxl import Workbook, load_workbook

from support import ROOT, git

STEP = re.compile(r"<!-- (\w+):? ?(.*?) -->|```(\w+)\n((?s:.*?))```|((?:^\|.*\n)+)", re.MULTILINE)


def typed_in(name, table):
    book, (header, _, *rows) = Workbook(), table.splitlines()
    for row in (header, *rows):
        cells = [cell.strip() for cell in row.split("|")[1:-1]]
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in cells])
    book.save(name)


def retyped(name, change):
    book, (cells, value) = load_workbook(name), change.split(" = ")
    for cell in cells.split():
        book.active[cell] = int(value)
    book.save(name)


def terminal(commands, home):
    """What the commands print, and the last one's exit status. Each before it must succeed."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment |= {
        f"GIT_{who}_{what}": "a@example.invalid" for who in ("AUTHOR", "COMMITTER") for what in ("NAME", "EMAIL")
    }
    output, status = "", 0
    for line in commands.splitlines():
        assert status == 0, output
        if line.startswith("cd "):
            os.chdir(line[3:])
            continue
        done = subprocess.run(
            line, shell=True, env=environment | {"PRE_COMMIT_HOME": home}, capture_output=True, text=True
        )
        output, status = output + done.stdout + done.stderr, done.returncode
    return output, status


def test_from_a_workbook_to_a_signed_dossier(tmp_path):
    asked, output, book = {}, "", None
    for verb, argument, language, block, table in STEP.findall((ROOT / "docs/tutorial.md").read_text("utf-8")):
        if verb == "cells":
            retyped(book, argument)
        elif verb:
            asked[verb] = argument
        elif table and "workbook" in asked:
            typed_in(book := asked.pop("workbook"), table)
        elif language == "yaml":
            with Path(asked.pop("save", None) or asked.pop("append")).open("a") as file:
                file.write(re.sub(r"\d{4}-\d\d-\d\d", str(date.today()), block))
        elif language == "sh":
            output, status = terminal(block, str(tmp_path / "store"))
            assert status == (asked.pop("fails", None) is not None), output
        elif language == "text":
            assert set(block.splitlines()) <= set(output.splitlines()), output
    commits = git("log", "--format=%s").stdout.splitlines()
    assert (asked, output.splitlines()[-1], len(commits)) == ({}, "VERIFIED", 3)
    assert "Test XV-101 every three years" not in commits
