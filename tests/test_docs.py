"""The examples in the manual run, and print what it says. Its links lead somewhere."""

import doctest
import inspect
import io
import json
import re
import shutil
import tomllib
from pathlib import Path

import pytest

import lexitour
from tests.helpers.command_line import run
from tests.helpers.manual import commands_in

CHECKOUT = Path(__file__).resolve().parent.parent
PAGES = {path.name: path for path in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def fenced(language):
    return [
        pytest.param(code, id=f"{name}-{number}")
        for name, text in TEXTS.items()
        for number, code in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S))
    ]


def transcripts(page):
    """Leave out the synopsis, what needs a cluster, and what other tests run against a server."""
    apart = r"\[|^lexitour serve|--cluster|--geocode|--roads"
    return [own for own in commands_in(TEXTS[page]) if not re.search(apart, own.line)]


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
    for command in transcripts(page):
        outcome = command.run(*limits_for(command.line))
        assert outcome.status == (2 if "missing.csv" in command.line else 0), outcome.err
        # What a shorter run on the towns prints depends on the clock.
        assert "towns.csv" in command.line or command.shows(outcome.out), outcome.out


def limits_for(line):
    """Cut short the commands that take seconds."""
    if "towns.csv" in line or line == "lexitour table-one":
        return ["--time-limit", 0.1 if "towns.csv" in line else 0.001]
    if "week.xlsx" in line and not line.startswith("lexitour check"):
        return ["--work-limit", 0.2, "--threads", 1]
    return ["--time-limit", "inf"] if "table-one" in line else []


def test_a_transcript_may_leave_out_lines_but_not_alter_them():
    (command,) = commands_in("    $ lexitour solve x\n    one\n    ...\n    four in 2 ms\n")
    assert command.shows("one\ntwo\nthree\nfour in 0.31 s")
    assert not command.shows("one\ntwo\nthree\nfive in 2 ms")
    assert not command.shows("zero\none\ntwo\nfour in 2 ms")


def test_make_demo_plans_a_day():
    recipe = re.search(
        r"\$\(BIN\)/(lexitour solve (?:.*\\\n)*.*)", (CHECKOUT / "Makefile").read_text()
    )
    (command,) = commands_in(f"    {recipe[1]}\n")
    Path("build").mkdir()
    assert "proved optimal" in command.run().out
    assert "Timeline" in Path("build/day.html").read_text(encoding="utf-8")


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
    assert f"/lexitour-{lexitour.__version__}-" in TEXTS["README.md"]


def test_nothing_advises_an_install_by_our_name():
    """On PyPI, anybody may take it."""
    texts = [path.read_text(encoding="utf-8") for path in CHECKOUT.glob("src/**/*.py")]
    for text in [*texts, *TEXTS.values()]:
        assert not re.search(r"""pip install ['"]?lexitour\b""", text)
