"""The examples in the manual run, and print what it says. Its links lead somewhere."""

import doctest
import inspect
import io
import json
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import lexitour
from tests.helpers.command_line import run

CHECKOUT = Path(__file__).resolve().parent.parent
PAGES = {path.name: path for path in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}

# A command that is indented, and after a "$" what it prints.
TRANSCRIPT = re.compile(r"^    (\$ )?lexitour (\w+ (?:.*\\\n)*.*)\n((?:(?:    [^$].*)?\n)*)", re.M)
FIGURES_OF_THE_CLOCK = re.compile(r"[\d.]+ m?s\b")


def fenced(language):
    return [
        pytest.param(code, id=f"{name}-{number}")
        for name, text in TEXTS.items()
        for number, code in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S))
    ]


def transcripts(page):
    """Leave out the synopsis, what needs a cluster, and the server and look-ups, tested apart."""
    found = TRANSCRIPT.findall(TEXTS[page])
    return [own for own in found if not re.search(r"\[|^serve|--cluster|--geocode", own[1])]


@pytest.fixture(autouse=True)
def beside_the_examples(examples_dir, tmp_path, monkeypatch):
    shutil.copytree(examples_dir, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [name for name, text in TEXTS.items() if "```pycon" in text])
def test_prompts_print_what_they_show(page):
    failed, tried = doctest.testfile(str(PAGES[page]), module_relative=False, encoding="utf-8")
    assert tried
    assert not failed


@pytest.mark.parametrize("code", fenced("python"))
def test_programs_run_and_signatures_are_true(code, capsys):
    if code.startswith("import"):
        exec(code, {})
        assert capsys.readouterr().out
        return
    for name, shown in re.findall(r"^(\w+)\((.*?)\)$", code, re.M | re.S):
        stated = eval(f"(lambda {shown}: None)", {})
        assert defaults(stated) == defaults(getattr(lexitour, name))


def defaults(function):
    parameters = inspect.signature(function).parameters.values()
    return {own.name: (own.kind, own.default) for own in parameters if own.name[0] != "_"}


@pytest.mark.parametrize("text", fenced("json"))
def test_json_is_a_problem_or_the_result_that_it_claims(text, tiny):
    stated = json.loads(text)
    if "status" in stated:
        assert stated == json.loads(run("solve", tiny, "--json").out) | {"seconds": 0.002}
    else:
        assert lexitour.solve(lexitour.read(io.StringIO(json.dumps(stated)))).status == "optimal"


@pytest.mark.parametrize("page", [name for name in PAGES if transcripts(name)])
def test_commands_work(page):
    Path("places.csv").write_text("Name,Lat,Lon\nA,1,1\nB,2,1\nC,2,3\nD,1,4\nE,0,2\n")
    Path("minutes.csv").write_text(
        ",A,B,C,D,E\nA,,4,9,7,3\nB,5,,3,6,8\nC,8,2,,4,9\nD,6,7,5,,2\nE,3,8,9,4,\n"
    )
    for has_output, command, output in transcripts(page):
        command, is_hidden, _ = command.replace("\\\n", "").partition(" > /dev/null")
        # The towns take seconds to prove, and what a shorter run prints depends on the clock.
        is_long = "towns.csv" in command
        outcome = run(*shlex.split(command), *(["--time-limit", "0.1"] if is_long else []))
        assert outcome.status == (2 if "missing.csv" in command else 0), outcome.err
        if has_output and not is_hidden and not is_long:
            assert words(outcome.out) == words(output)


def words(output):
    return FIGURES_OF_THE_CLOCK.sub("", output).split()


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_a_file_and_a_heading(page):
    prose = re.sub(r"```.*?```", "", TEXTS[page], flags=re.S)
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)([^)]+)\)", prose)
    ):
        path = PAGES[page].parent / (target or page)
        assert path.is_file(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", TEXTS[path.name].lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", own).replace(" ", "-") for own in headings]


def test_the_readme_lists_every_page():
    assert {*re.findall(r"\]\(docs/([\w-]+\.md)\)", TEXTS["README.md"]), "README.md"} == {*PAGES}


def test_the_version_is_the_same_everywhere():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
    assert project["version"] == lexitour.__version__
    assert f"\nversion: {lexitour.__version__}\n" in (CHECKOUT / "CITATION.cff").read_text()
