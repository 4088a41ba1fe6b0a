"""What a wheel asks for on each kind of machine."""

import email
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement

from support import ROOT

COMPILED = {"cel-expr-python", "ruamel-yaml-clib", "oxidd"}


def asked_for(monkeypatch, libc, **machine):
    monkeypatch.setattr("packaging.tags.platform_tags", lambda: [f"{libc}_1_2_x86_64"])
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=".", versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        metadata = next(archive.read(name) for name in archive.namelist() if name.endswith("/METADATA"))
    wanted = map(Requirement, email.message_from_bytes(metadata).get_all("Requires-Dist"))
    return COMPILED & {x.name for x in wanted if not x.marker or x.marker.evaluate({"extra": "", **machine})}


@pytest.mark.parametrize(
    ("libc", "python", "processor", "left_out"),
    [
        ("manylinux", "3.14", "x86_64", set()),
        ("win", "3.11", "AMD64", set()),
        ("macosx", "3.13", "arm64", set()),
        ("musllinux", "3.12", "aarch64", {"cel-expr-python"}),
        ("manylinux", "3.15", "x86_64", {"cel-expr-python", "ruamel-yaml-clib"}),
        ("win", "3.13", "ARM64", {"cel-expr-python", "ruamel-yaml-clib"}),
    ],
)
def test_no_compiled_library_is_asked_for_where_it_has_no_wheel(monkeypatch, libc, python, processor, left_out):
    assert asked_for(monkeypatch, libc, python_version=python, platform_machine=processor) == COMPILED - left_out
