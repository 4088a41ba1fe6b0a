"""Leaves `cel-expr-python` out where the C library is musl, as on Alpine.

It has no wheel or source release for there, and no environment marker can tell musl from glibc.
"""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging import tags


class WithoutCelOnMusl(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if any(each.startswith("musllinux") for each in tags.platform_tags()):
            needed = self.metadata.core.dependencies
            needed[:] = [each for each in needed if not each.startswith("cel-expr-python")]
