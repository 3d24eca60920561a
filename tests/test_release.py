"""The zip, the translations and the manual."""

import ast
import configparser
import os
import re
import string
import subprocess
import sys
import zipfile
from pathlib import Path

import options_page
import pytest
import translations
from farms import ROOT, frames
from make_zip import CODE, make_zip

import windcable
from windcable import messages
from windcable.plugin import locks


def placeholders(text):
    return sorted(part[1:] for part in string.Formatter().parse(text) if part[1])


def test_every_string_has_a_german_translation_with_the_same_placeholders():
    german = messages.catalogue("de")
    assert sorted(german) == sorted(translations.source_strings()), "run `make generated`"
    for source, translation in german.items():
        assert placeholders(translation) == placeholders(source), source


@pytest.mark.parametrize("room", CODE)
def test_no_error_or_warning_bypasses_the_translation(room):
    for path in (ROOT / room).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = ast.unparse(node.func) if isinstance(node, ast.Call) and node.args else ""
            if re.search(r"(Error|Exception|\.error|\.warn|\.info|pushInfo|setHelp)$", name):
                assert not isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}"


def test_the_solver_speaks_german(monkeypatch):
    monkeypatch.setattr(messages, "_language", "de")
    assert messages.tr("Best cost {cost:,.0f}", cost=1234567) == "Beste Kosten 1.234.567"
    with pytest.raises(windcable.InfeasibleError, match="Umspannwerke sind zu klein"):
        windcable.design(*frames(), substation_capacity=2)


def test_the_zip_follows_the_plugin_repository_s_rules(tmp_path):
    path = Path(make_zip(tmp_path))
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        archive.extractall(tmp_path / "unpacked")
    plugin, metadata = tmp_path / "unpacked" / "windcable", configparser.ConfigParser()
    metadata.read(plugin / "metadata.txt", encoding="utf-8")
    general = metadata["general"]
    assert path.name == f"windcable-{windcable.__version__}.zip"
    assert {name.split("/")[0] for name in names} == {"windcable"}
    assert not [name for name in names if re.search(r"/tests/|/\.|\.(pyc|so|dll|exe|nbi)$", name)]
    assert all(
        (plugin / name).exists() for name in ("LICENSE", general["icon"], "i18n/windcable_de.qm")
    )
    assert all(general[key] for key in ("author", "email", "repository", "tracker", "homepage"))

    pinned = locks.names_of(locks.pins_in(plugin / "plugin" / "requirements.txt"))
    assert all(package in general["about"] for package in pinned)
    scan = subprocess.run([sys.executable, "-m", "bandit", "-q", "-r", plugin], capture_output=True)
    assert scan.returncode == 0, scan.stdout.decode()


def test_the_page_of_options_is_current():
    assert options_page.PAGE.read_text(encoding="utf-8") == options_page.page_text(), (
        "run `make generated`"
    )


def test_the_manual_names_all_of_the_public_surface():
    text = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert set(windcable.__all__) <= set(re.findall(r"`(\w+)`", text.partition("## Python")[2]))


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manual_s_examples_run_and_its_links_lead_somewhere(page, tmp_path):
    """Blocks marked `text` need another machine or an installation, and are not run."""
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!https://)([^)#]+)", text):  # tests do not visit the web
        assert (page.parent / link).exists()
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    variables = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for language, code in re.findall(r"```(sh|python)\n(.*?)```", text, re.DOTALL):
        words = ["sh", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(words, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", ["architecture.md", "solver.md", "developing.md"])
def test_the_pages_on_the_code_name_only_files_that_exist(page):
    folders = *CODE, "tests", "tools"
    files = [
        *ROOT.glob("*.py"),
        *(path for each in folders for path in (ROOT / each).rglob("*.py")),
    ]
    named = re.findall(r"`([\w/]+\.py)`", (ROOT / "docs" / page).read_text(encoding="utf-8"))
    assert named
    assert [name for name in named if not any(path.match(name) for path in files)] == []
