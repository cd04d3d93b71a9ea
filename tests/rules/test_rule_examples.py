"""The examples in the docs print what they say."""

import doctest


def test_the_examples_of_the_team_rules(examples_dir):
    page = examples_dir.parent / "docs" / "rules.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried > 10
    assert not failed
