"""`--help` speaks in sentences, and groups the flags by what is being checked."""

import re

import pytest
from typer.main import get_command

from nlcodes._cli.app import app
from nlcodes._cli.claims.flags import Given
from nlcodes.verify._kinds.base import KINDS

COMMANDS = get_command(app).commands


def sections(text):
    """The flags under each heading."""
    found = re.findall(r"^(\w.*):\n((?:  .*\n)+)", text, re.M)
    return {heading: set(re.findall(r"^  (-[\w-]+)", rows, re.M)) for heading, rows in found}


@pytest.mark.parametrize("name", COMMANDS)
def test_each_flag_is_listed_with_sentences_and_no_python_type(cli, name):
    text = cli(f"{name} --help").stdout
    assert not re.search(r"<\w|\blist\[", text)
    for parameter in COMMANDS[name].params:
        assert re.fullmatch(r"[A-Z]\S*( \S+)+\.", parameter.help), parameter.name
        assert f"\n  {parameter.opts[0]}" in text or f"\n  {parameter.metavar} " in text


def test_no_commands_summary_is_cut_short(cli):
    assert "..." not in cli("--help").stdout.split("Commands:")[1]


@pytest.mark.parametrize("name", ["verify", "distance"])
def test_the_flags_of_each_kind_stand_under_one_heading(cli, name):
    groups = sections(cli(f"{name} --help").stdout)
    flags = {option.name: option.opts[0] for option in COMMANDS[name].params}
    for kind in KINDS:
        for way in kind.flags:
            keys = {*way, *kind.required, *kind.optional} - {"files"}
            wanted = {flags[key] for key in keys if key in flags}
            assert any(wanted <= group for group in groups.values()), kind.name
    assert not groups["Options"] & {flags[key] for key in Given.__annotations__}
    assert groups["To check a CRC"] == {"--crc", "--data-bits", "--width", "--notation"}
    assert ("To say what is claimed" in groups) == (name == "verify")
