"""A report from whatever names a version of a project: a path, a stored report, a dossier or a git revision."""

from pathlib import Path
from tempfile import TemporaryDirectory

from silcheck.audit import dossier, git
from silcheck.engine.pipeline.request import Request
from silcheck.engine.pipeline.run import run
from silcheck.engine.project.config import load_config
from silcheck.engine.report.provenance import report_digest
from silcheck.engine.report.shape import Report
from silcheck.spec.problems import InputError, Problem


def report_of(name: str, other: str, request: Request) -> Report:
    """A path wins over a revision of the same name. A folder with its own configuration is checked under that.

    A revision that is compared with an `other` spec or folder of the work tree is narrowed to that path.
    """
    path = Path(name).absolute()
    if path.is_dir() and dossier.is_dossier(path):
        dossier.trusted(path)
        return dossier.read_report(path / dossier.REPORT)
    if path.is_file() and path.suffix.lower() == ".json":
        report = dossier.read_report(path)
        if report_digest(report) != report["provenance"]["report_sha256"]:
            raise InputError(
                Problem(f"{name} does not have the hash that it states", "it has been edited; make it again")
            )
        return report
    if path == Path.cwd():
        return run(request).report
    if path.is_dir() and not request.config and load_config(None, path, path).source:
        return run(request._replace(directory=path)).report
    if path.exists():
        return run(request._replace(paths=(name,))).report
    with TemporaryDirectory() as scratch:
        if (copy := git.check_out(name, Path(scratch).resolve())) is None:
            raise InputError(Problem(f"`{name}` is neither a path nor a git revision", "check the spelling"))
        if other != "." and not Path(other).is_absolute() and (copy / other).exists() and not other.endswith(".json"):
            request = request._replace(paths=() if dossier.is_dossier(copy / other) else (other,))
        return run(request._replace(directory=copy, enclosure=Path(scratch).resolve())).report
