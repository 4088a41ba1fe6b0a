"""The Language Server Protocol, by pygls."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

import click

from silcheck import __version__
from silcheck.editor import vocabulary
from silcheck.editor.cursor import cursor_after, name_at
from silcheck.editor.desk import OURS, Desk
from silcheck.engine.project.config import load_config
from silcheck.engine.report.places import place
from silcheck.engine.report.shape import OPEN, Finding, Place
from silcheck.reports import phrases
from silcheck.spec.loading.paths import relative_name
from silcheck.spec.problems import InputError, Location, Problem
from silcheck.spec.values.tags import Tag

try:
    from lsprotocol import types
    from pygls.lsp.server import LanguageServer
    from pygls.uris import to_fs_path
except ImportError:
    raise InputError(Problem("the language server needs the `lsp` extra", "install silcheck with `[lsp]`")) from None

_PAUSE = 0.02
"""Seconds to wait for the next key before checking."""
_LEVELS = {"error": 1, "warning": 2, "note": 3}


class Server(LanguageServer):
    """Keeps a desk for each project that has a spec open."""

    def __init__(self) -> None:
        super().__init__("silcheck", __version__)
        self.desks: dict[Path, Desk] = {}
        self.homes: dict[str, Desk] = {}
        """By the URI of each open spec."""
        self.marked: set[str] = set()
        self.pending: asyncio.TimerHandle | None = None

    def soon(self) -> None:
        if self.pending:
            self.pending.cancel()
        self.pending = asyncio.get_running_loop().call_later(_PAUSE, self.refresh)

    def settled(self, uri: str) -> Desk | None:
        """The desk of a file, with every edit so far."""
        if self.pending:
            self.refresh()
        return self.homes.get(uri)

    def _desk(self, path: Path) -> Desk:
        root, configured = path.parent, False
        with suppress(InputError):  # the check reports that
            config = load_config(start=root)
            root, configured = config.root, bool(config.source)
        desk = self.desks.setdefault(root, Desk(root, configured=configured))
        desk.configured = configured
        return desk

    def refresh(self) -> None:
        """Check each project, and replace all diagnostics."""
        if self.pending:
            self.pending.cancel()
        self.pending, homes = None, dict[str, Desk]()
        texts: dict[Desk, dict[Path, bytes]] = defaultdict(dict)
        for document in self.workspace.text_documents.values():
            data, uri = document.source.encode(errors="replace"), document.uri
            if uri.startswith("file:") and (uri in self.homes or OURS.search(data)):
                homes[uri] = self._desk(path := _path(uri))
                texts[homes[uri]][path] = data
        self.homes = homes
        found: dict[str, list[types.Diagnostic]] = {uri: [] for uri in (*self.marked, *homes)}
        for desk, own in texts.items():
            for uri, diagnostic in self._diagnostics(desk, own):
                found.setdefault(uri, []).append(diagnostic)
        self.marked = {uri for uri, each in found.items() if each}
        for uri, each in found.items():
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri=uri, diagnostics=each))

    def _diagnostics(self, desk: Desk, texts: dict[Path, bytes]) -> Iterator[tuple[str, types.Diagnostic]]:
        """What stops the check is shown in every open file, so that none looks clean."""
        start = types.Range(types.Position(0, 0), types.Position(0, 1))
        try:
            report = desk.check(texts)
            errors, findings = list(map(phrases.error_sentence, report["errors"])), phrases.open_findings(report)
        except Exception as error:
            errors, findings = [f"silcheck could not check this: {type(error).__name__}: {error}"], []
        for message in errors:
            for path in texts:
                yield (
                    self.uri(path),
                    types.Diagnostic(start, message, types.DiagnosticSeverity.Error, source="silcheck"),
                )
        for each in findings:
            at, severity = self.location(desk, each["location"]), types.DiagnosticSeverity(_LEVELS[each["severity"]])
            yield at.uri, types.Diagnostic(at.range, phrases.sentence(each), severity, each["rule"], source="silcheck")

    def uri(self, path: Path) -> str:
        """As the editor spells it, if the file is open."""
        return next((each for each in self.homes if _path(each) == path), path.as_uri())

    def location(self, desk: Desk, at: Place | Location) -> types.Location:
        at = place(at) if isinstance(at, Location) else at
        lines, units = (
            desk.content(at["path"]).decode("utf-8-sig", "replace").split("\n"),
            self.workspace.position_codec,
        )
        text = "".join(lines[at["line"] - 1 : at["line"]])
        ends = (
            types.Position(at["line"] - 1, units.client_num_units(text[: x - 1]))
            for x in (at["column"], at["end_column"])
        )
        return types.Location(self.uri(desk.path(at["path"])), types.Range(*ends))

    def typed(self, uri: str, position: types.Position) -> tuple[str, str, int]:
        """The text above a position, its line, and its column in characters."""
        document = self.workspace.get_text_document(uri)
        lines, units = document.source.replace("\r\n", "\n").split("\n"), self.workspace.position_codec
        line = "".join(lines[position.line : position.line + 1])
        column = next(
            (x for x in range(len(line)) if units.client_num_units(line[:x]) >= position.character), len(line)
        )
        return "".join(f"{each}\n" for each in lines[: position.line]), line, column


def _path(uri: str) -> Path:
    return Path(to_fs_path(uri) or uri)


def _file(desk: Desk, uri: str) -> str:
    return relative_name(_path(uri), desk.root)


server = Server()


@server.feature(types.INITIALIZED)
def watch_files(ls: Server, _params: object) -> None:
    """A library or the configuration may change outside the editor, as with `git pull`."""
    abilities = ls.client_capabilities.workspace
    if abilities and abilities.did_change_watched_files and abilities.did_change_watched_files.dynamic_registration:
        files = types.DidChangeWatchedFilesRegistrationOptions(
            [types.FileSystemWatcher("**/*.{yaml,yml,toml,json,csv}")]
        )
        watching = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, files)
        ls.client_register_capability(types.RegistrationParams([watching]))


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def changed(ls: Server, _params: object) -> None:
    ls.soon()


@server.feature(types.TEXT_DOCUMENT_HOVER)
def hover(params: types.HoverParams) -> types.Hover | None:
    if not (desk := server.settled(uri := params.text_document.uri)):
        return None
    above, line, column = server.typed(uri, params.position)
    name, is_key = name_at(line, column)
    text = vocabulary.keys_under(cursor_after(above + line[:column]).keys).get(name) if is_key else None
    text = text or (name and desk.figures(_file(desk, uri), params.position.line + 1, name))
    return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, click.unstyle(text))) if text else None


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
def complete(params: types.CompletionParams) -> list[types.CompletionItem]:
    if not (desk := server.settled(uri := params.text_document.uri)):
        return []
    above, line, column = server.typed(uri, params.position)
    keys, at_key, at_value = cursor_after(above + line[:column])
    meanings = vocabulary.keys_under(keys) if at_key else {}
    items = [types.CompletionItem(key, insert_text=f"{key}: ", detail=meaning) for key, meaning in meanings.items()]
    if at_value and keys:
        items += (types.CompletionItem(each) for each in vocabulary.choices_of(keys))
        if sections := keys[1:] and vocabulary.NAMED_BY.get(keys[-1]):
            names = {each.name: each.section for each in desk.defined(_file(desk, uri)) if each.section in sections}
            items += (types.CompletionItem(name, detail=section) for name, section in names.items())
    return items


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def definition(params: types.DefinitionParams) -> list[types.Location]:
    if not (desk := server.settled(uri := params.text_document.uri)):
        return []
    name, file = name_at(*server.typed(uri, params.position)[1:])[0], _file(desk, uri)
    found = [each.location for each in desk.defined(file) if name and Tag(name) == each.name]
    return [server.location(desk, each) for each in [x for x in found if x.path == file] or found]


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
def references(params: types.ReferenceParams) -> list[types.Location]:
    if not (desk := server.settled(uri := params.text_document.uri)):
        return []
    name, _ = name_at(*server.typed(uri, params.position)[1:])
    return [server.location(desk, each) for each in desk.uses(name)] if name else []


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION)
def quick_fixes(params: types.CodeActionParams) -> list[types.CodeAction]:
    if not (desk := server.settled(uri := params.text_document.uri)) or not desk.results:
        return []

    def here(finding: Finding) -> bool:
        near = params.range.start.line < finding["location"]["line"] <= params.range.end.line + 1
        return near and finding["status"] in OPEN and finding["location"]["path"] == _file(desk, uri)

    actions = []
    for title, files in dict(
        x for each in filter(here, desk.results.report["findings"]) for x in desk.fixes(each)
    ).items():
        changes = {server.uri(x): list(_edits(desk.content(str(x)), data)) for x, data in files.items()}
        actions.append(types.CodeAction(title, types.CodeActionKind.QuickFix, edit=types.WorkspaceEdit(changes)))
    return actions


def _edits(old: bytes, new: bytes) -> Iterator[types.TextEdit]:
    before, after = (each.splitlines(keepends=True) for each in (old, new))
    for kind, start, end, first, last in SequenceMatcher(None, before, after).get_opcodes():
        if kind != "equal":
            lines = types.Range(types.Position(start, 0), types.Position(end, 0))
            yield types.TextEdit(lines, b"".join(after[first:last]).decode("utf-8-sig"))
