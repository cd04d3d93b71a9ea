"""The commands that the manual shows, and what it says that they print."""

import re
import shlex
import subprocess
import sys
from typing import NamedTuple

from tests.helpers.command_line import Outcome, run

# A command that is indented, and after a "$" what it prints.
_COMMAND = re.compile(
    r"^    (\$ )?((?:lexitour \w|python examples/)(?:.*\\\n)*.*)\n(?(1)((?:(?:    [^$].*)?\n)*))",
    re.M,
)
# The time of a solve, and the times in a row of Table I.
_TIMES = re.compile(r"[\d.]+ m?s\b|(?<=\d,\d,\d)(?: +[\d.]+(?= )){3,6}")


class Command(NamedTuple):
    line: str
    output: str | None

    def run(self, *more):
        program, *arguments = shlex.split(self.line)
        if program == "lexitour":
            return run(*arguments, *more)
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        return Outcome(done.returncode, done.stdout, done.stderr)

    def shows(self, printed):
        """A line of three dots stands for any lines."""
        if self.output is None:
            return True
        parts = map(_words, re.split(r"(?m)^ *\.\.\.$", self.output))
        return re.fullmatch(".*".join(map(re.escape, parts)), _words(printed)) is not None


def commands_in(text):
    commands = []
    for has_output, line, output in _COMMAND.findall(text):
        line, is_hidden, _ = line.replace("\\\n", "").partition(" > /dev/null")
        commands.append(Command(line, output if has_output and not is_hidden else None))
    return commands


def _words(text):
    return " ".join(_TIMES.sub("", text).split())
