"""The language server, through pygls's client and a real process."""

import asyncio
import random
import shutil
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from silcheck.editor.cursor import cursor_after
from support import ROOT, edited, run


class Editor:
    def __init__(self):
        self.client, self.texts, self.said = LanguageClient("test", "1"), {}, {}

        @self.client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params):
            self.said[params.uri.rpartition("/")[2]] = params.diagnostics

    def uri(self, name):
        return Path("plant", name).absolute().as_uri()

    async def type(self, name, text=None):
        """Open or change a file, and wait for the server to have answered."""
        text = Path("plant", name).read_text() if text is None else text
        if name in self.texts:
            document = types.VersionedTextDocumentIdentifier(uri=self.uri(name), version=2)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(self.uri(name), "yaml", 1, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.texts[name] = text
        await self.client.text_document_definition_async(types.DefinitionParams(**self.at(name, "")))

    def at(self, name, words):
        """The place just after these words."""
        lines = self.texts[name][: self.texts[name].index(words) + len(words)].split("\n")
        position = types.Position(len(lines) - 1, len(lines[-1]))
        return {"text_document": types.TextDocumentIdentifier(self.uri(name)), "position": position}

    async def hover(self, *place):
        return (await self.client.text_document_hover_async(types.HoverParams(**self.at(*place)))).contents.value

    async def offers(self, *place):
        return [
            x.label for x in await self.client.text_document_completion_async(types.CompletionParams(**self.at(*place)))
        ]


def in_an_editor(scene):
    async def session():
        shutil.copytree(ROOT / "specs/plant", "plant")
        editor = Editor()
        await editor.client.start_io(sys.executable, "-m", "silcheck", "lsp")
        await editor.client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
        try:
            await asyncio.wait_for(scene(editor), 60)
        finally:
            await editor.client.shutdown_async(None)
            editor.client.exit(None)
            await editor.client.stop()

    return lambda: asyncio.run(session())


@in_an_editor
async def test_an_unsaved_edit_marks_the_other_open_files_and_a_quick_fix_cures_it(editor):
    await editor.type("separator.yaml")
    await editor.type("equipment.yaml")
    assert not editor.said["separator.yaml"]
    late = "service: separator inlet, proof_test: {interval: 4 y}}"
    await editor.type("equipment.yaml", edited("service: separator inlet}", late, editor.texts["equipment.yaml"]))
    found = next(each for each in editor.said["separator.yaml"] if each.code == "iec61508/pfd-band")
    asked = types.CodeActionParams(
        editor.at("separator.yaml", "")["text_document"], found.range, types.CodeActionContext([])
    )
    fix = (await editor.client.text_document_code_action_async(asked))[0]
    assert "proof_test.interval" in fix.title
    lines = editor.texts["equipment.yaml"].splitlines(keepends=True)
    for edit in reversed(fix.edit.changes[editor.uri("equipment.yaml")]):
        lines[edit.range.start.line : edit.range.end.line] = [edit.new_text]
    await editor.type("equipment.yaml", "".join(lines))
    assert not editor.said["separator.yaml"]
    Path("plant/equipment.yaml").write_text("".join(lines))
    assert run("check", "plant", "--strict").exit_code == 0


@in_an_editor
async def test_it_explains_completes_and_finds_names(editor):
    for name in ("heater.yaml", "equipment.yaml", "lopa.yaml"):
        await editor.type(name)
    assert "SIL 3 against SIL 2" in await editor.hover("heater.yaml", "id: SIF-1")
    assert "1oo2 of solenoid" in await editor.hover("heater.yaml", "- fuel-val")
    assert "first fuel gas block valve" in await editor.hover("equipment.yaml", "channels: [XV-10")
    assert await editor.hover("heater.yaml", "    trigg") == "What sets it off."
    assert await editor.offers("equipment.yaml", "    role: ") == ["sensor", "logic", "final"]
    assert {"XV-202", "solenoid"} <= set(await editor.offers("equipment.yaml", "channel: ["))
    assert "SIF-204" in await editor.offers("lopa.yaml", "functions: [")
    place = editor.at("heater.yaml", "- fuel-val")
    (home,) = await editor.client.text_document_definition_async(types.DefinitionParams(**place))
    assert editor.texts["equipment.yaml"].split("\n")[home.range.start.line].startswith("  fuel-valves:")
    asked = types.ReferenceParams(context=types.ReferenceContext(include_declaration=True), **place)
    assert len(await editor.client.text_document_references_async(asked)) == 8  # seven functions, and itself


@in_an_editor
async def test_a_library_that_changes_on_disk_is_read_again(editor):
    await editor.type("separator.yaml")
    library = Path("plant/equipment.yaml")
    library.write_text(edited("520 FIT", "5200 FIT", library.read_text()))
    event = types.FileEvent(editor.uri("equipment.yaml"), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    await editor.offers("separator.yaml", "")
    assert "iec61508/pfd-band" in [each.code for each in editor.said["separator.yaml"]]


@in_an_editor
async def test_half_typed_yaml_is_answered(editor):
    await editor.type("heater.yaml")
    whole, draw = editor.texts["heater.yaml"], random.Random(1)
    for cut in draw.sample(range(200, len(whole)), 15):
        await editor.type("heater.yaml", whole[:cut] + draw.choice(["{", "[", '"', ": :", "\t*x"]))
        await editor.offers("heater.yaml", whole[:cut])
        assert not [each for each in editor.said["heater.yaml"] if "could not check" in each.message]
    await editor.type("heater.yaml", half := whole[: whole.index("target: {") + 9])
    assert [each.code for each in editor.said["heater.yaml"]] == ["core/valid-spec"]
    assert "sil" in await editor.offers("heater.yaml", half)


@pytest.mark.parametrize(
    ("text", "keys", "at_key"),
    [
        ("functions:\n  - id: a\n    ", ("functions",), True),
        ("functions:\n- id: a\n  mode: ", ("functions", "mode"), False),
        ("devices:\n  a: {type: A,\n    kind: v", ("devices", "a", "kind"), False),
        ("a:\n  b: {c: [d, e], f: {", ("a", "b", "f"), True),
        ("a: {b: 1}  # c: {\n", (), True),
    ],
)
def test_the_cursors_place_is_told_from_the_text_before_it(text, keys, at_key):
    assert cursor_after(text)[:2] == (keys, at_key)
