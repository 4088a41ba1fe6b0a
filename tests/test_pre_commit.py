import os
import subprocess
import sys
from pathlib import Path

from ruamel.yaml import YAML

from support import ROOT, blocks, edited, git, run, write


def test_init_passes_strictly_and_overwrites_nothing():
    write("spec.schema.json", "mine")
    run("init")
    assert (run("check", "--strict").exit_code, Path("spec.schema.json").read_text()) == (0, "mine")


def test_the_real_pre_commit_blocks_a_bad_commit_and_lets_its_fix_through(tmp_path):
    hooks = tmp_path / "hooks"
    write(hooks / ".pre-commit-hooks.yaml", (ROOT / ".pre-commit-hooks.yaml").read_bytes())
    for command in (["init"], ["add", "."], ["commit", "-m", "hooks"]):
        git(*command, cwd=hooks)
    # `language: system` uses this environment's silcheck, in place of installing one.
    hook = {
        "repo": str(hooks),
        "rev": git("rev-parse", "HEAD", cwd=hooks).stdout.strip(),
        "hooks": [{"id": "silcheck", "language": "system"}],
    }
    write(".pre-commit-config.yaml", YAML(typ="safe").load(blocks("docs/pre-commit.md", "yaml")[0]) | {"repos": [hook]})
    env = os.environ | {
        "PRE_COMMIT_HOME": str(tmp_path / "store"),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    git("init")
    subprocess.run([sys.executable, "-m", "pre_commit", "install"], env=env, check=True, capture_output=True)

    def commit(name, text):
        write(name, text)
        git("add", ".")
        return git("commit", "-m", "change", env=env, check=False)

    library = "silcheck: 1\ndevices: {pump: {type: A, lambda_du: 1e-6, lambda_s: 9e-5}}"
    write("a.yaml", edited("[valve]", "[pump]") + "include: [devices.yaml]")
    assert commit("devices.yaml", library).returncode == 0
    blocked = commit("devices.yaml", edited("1e-6", "9e-6", library))
    assert (blocked.returncode, "iec61508/pfd-band" in blocked.stderr) == (1, True)
    assert commit("devices.yaml", edited("1e-6", "2e-6", library)).returncode == 0
    assert commit("compose.yaml", "services: {web: {image: x}}").returncode == 0
    assert Path("compose.yaml").read_text() == "services: {web: {image: x}}"
    git("checkout", "-b", "longer")
    assert commit("a.yaml", Path("a.yaml").read_text().replace("1 y", "13 mo")).returncode == 0
    git("checkout", "-")
    assert commit("devices.yaml", edited("1e-6", "2.2e-6", library)).returncode == 0
    merged = git("merge", "longer", "--no-edit", env=env, check=False)  # 2.2e-6 * 13 * 730 / 2 is above 1e-2
    assert (merged.returncode, "iec61508/pfd-band" in merged.stderr) == (1, True)
