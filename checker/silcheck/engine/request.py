"""What a run was asked to do."""

from datetime import date
from typing import NamedTuple

from silcheck.engine.config import load_config
from silcheck.engine.policy import Policy
from silcheck.engine.registry import installed


class Request(NamedTuple):
    """Plain values, from which a worker process can set itself up."""

    paths: tuple[str, ...]
    as_of: date
    rulesets: tuple[str, ...] = ()
    strict: bool = False
    config: str | None = None
    jobs: int | None = None
    cache: bool = False
    brief: bool = False
    """Leave out what text output does not show: passes, subsystems' figures, and the hashes that seal them."""

    def policy(self) -> Policy:
        return project_policy(self.config, self.rulesets)


def project_policy(config: str | None = None, rulesets: tuple[str, ...] = ()) -> Policy:
    """The rules as the project sets them. Raises `InputError` if a plugin or the configuration is broken."""
    return Policy(installed(), load_config(config), rulesets)
