"""`Identifier` in the libraries that it is meant for."""

import argparse
import copy
import json
import pickle
import re
import sqlite3
from contextlib import closing
from typing import Annotated

import cloudpickle
import pytest
import typer
from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    TypeAdapter,
    ValidationError,
    create_model,
    field_validator,
)
from typer.testing import CliRunner

from nlcodes import Identifier, InputError, TextCodec
from tests.helpers import python

IDS = TextCodec.design("decimal", k=8, d=3)
WORD, TYPED, WRONG = "AB-20261221051", "ab 2026 1221 051", "AB-20251221051"


class OrderId(Identifier, codec=IDS, prefix="AB-"): ...


class ParcelId(Identifier, codec=IDS, prefix="AB-"): ...


class Order(BaseModel):
    id: OrderId
    parcels: dict[ParcelId, int] = {}


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.filterwarnings("error")
def test_a_pydantic_field(strict):
    given = {"id": TYPED, "parcels": {TYPED: 1}}
    order = Order.model_validate(given, strict=strict)
    assert order == Order.model_validate_json(json.dumps(given), strict=strict)
    assert [type(order.id), *map(type, order.parcels)] == [OrderId, ParcelId]
    assert json.loads(order.model_dump_json()) == {"id": WORD, "parcels": {WORD: 1}}
    assert Order(**order.model_dump()) == order


@pytest.mark.parametrize(
    ("value", "cause"),
    [(WRONG, "typing mistake"), (20261221051, "valid string"), (ParcelId(WORD), "another class")],
)
def test_pydantic_reports_the_cause(value, cause):
    with pytest.raises(ValidationError, match=cause):
        Order(id=value)


def test_pydantic_checks_an_assignment():
    class Changing(Order):
        model_config = ConfigDict(validate_assignment=True)

    with pytest.raises(ValidationError, match="typing mistake"):
        Changing(id=WORD).id = WRONG


@pytest.mark.parametrize("mode", ["validation", "serialization"])
def test_the_json_schema(mode):
    assert Order.model_json_schema(mode=mode)["properties"]["id"] == {
        "title": "Id",
        "type": "string",
        "pattern": "^AB-[0-9]{11}$",
        "minLength": 14,
        "maxLength": 14,
        "examples": [OrderId.issue("12345678")],
    }


@pytest.mark.parametrize("alphabet", ["crockford32", "base58", "^]\\[", "+,-/", "-a", "äöü ."])
def test_the_pattern_has_just_the_alphabet(alphabet):
    class Odd(Identifier, codec=TextCodec.design(alphabet, k=1, d=2), prefix="(a.)"): ...

    schema = TypeAdapter(Odd).json_schema()
    matched = {c for c in map(chr, range(300)) if re.search(schema["pattern"], f"(a.){c}{c}")}
    assert matched == set(Odd.codec.alphabet)
    assert Odd.is_valid(schema["examples"][0])
    assert not re.search(schema["pattern"], schema["examples"][0].replace(".", "x", 1))


def test_an_argparse_type(capsys):
    parser = argparse.ArgumentParser()
    parser.add_argument("order", type=OrderId)
    assert repr(parser.parse_args([TYPED]).order) == f"OrderId({WORD!r})"
    with pytest.raises(SystemExit):
        parser.parse_args([WRONG])
    assert "look for a typing mistake" in capsys.readouterr().err


@pytest.mark.parametrize("kind", [OrderId, Annotated[OrderId, typer.Argument(parser=OrderId)]])
def test_a_typer_type(kind):
    app = typer.Typer(rich_markup_mode=None)

    @app.command()
    def show(order: kind):
        print(repr(order))

    assert CliRunner().invoke(app, [TYPED]).stdout == f"OrderId({WORD!r})\n"
    run = CliRunner().invoke(app, [WRONG])
    assert (run.exit_code, "look for a typing mistake" in run.stderr) == (2, True)


def test_json_and_sqlite_store_plain_text():
    order = OrderId(TYPED)
    assert json.dumps({order: order}) == json.dumps({WORD: WORD})
    with closing(sqlite3.connect(":memory:")) as database:
        assert database.execute("select ?1, typeof(?1)", [order]).fetchone() == (WORD, "text")


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_is_checked_again(protocol):
    data = pickle.dumps(OrderId(WORD), protocol)
    assert repr(pickle.loads(data)) == repr(copy.deepcopy(OrderId(WORD))) == f"OrderId({WORD!r})"
    with pytest.raises(InputError, match="typing mistake"):
        pickle.loads(data.replace(WORD.encode(), WRONG.encode()))


def test_nothing_heavy_is_loaded():
    loaded = python(
        "import sys; from nlcodes import *\n"
        "class A(Identifier, codec=TextCodec.design('decimal', 8, 3)): ...\n"
        "A(A.repair('20251221051').value); print(*sys.modules)"
    )
    assert not {"pydantic", "pydantic_core", "typer", "numpy"} & set(loaded.split())


@pytest.mark.parametrize("kind", [OrderId, OrderId | None])
@pytest.mark.parametrize(
    "constraint",
    [
        Field(pattern="^AB"),
        StringConstraints(to_upper=True),
        StringConstraints(strip_whitespace=False),
    ],
)
def test_a_constraint_on_text_never_gives_a_plain_str(kind, constraint):
    with pytest.raises(InputError, match=r"plain str .* AfterValidator\(OrderId\)"):
        TypeAdapter(list[Annotated[kind, constraint]])
    with pytest.raises(InputError, match="with pattern"):
        create_model("Model", id=(kind, Field(pattern="^AB")))
    hinted = TypeAdapter(Annotated[kind, constraint, AfterValidator(OrderId)])
    assert type(hinted.validate_python(TYPED)) is OrderId


def test_a_validator_after_the_constraint_decides_the_type():
    class Model(BaseModel):
        id: OrderId = Field(pattern="^AB")

        @field_validator("id")
        @classmethod
        def restore(cls, value):
            return OrderId(value)

    wrapped = Annotated[OrderId, Field(pattern="^AB"), AfterValidator(lambda x: OrderId(x))]
    assert type(Model(id=TYPED).id) is type(TypeAdapter(wrapped).validate_python(TYPED)) is OrderId
    with pytest.raises(InputError, match="plain str"):
        TypeAdapter(Annotated[OrderId, AfterValidator(OrderId), Field(pattern="^AB")])


def test_other_constraints_and_other_fields_keep_the_class():
    fields = {
        "name": (str, Field(pattern="^a")),
        "id": (OrderId, Field(max_length=14, strict=True)),
    }
    assert type(create_model("Model", **fields)(name="a", id=TYPED).id) is OrderId


def test_a_class_that_cannot_be_imported_goes_through_cloudpickle():
    class Local(Identifier, codec=IDS, prefix="AB-"): ...

    class Rush(Local): ...

    loaded = python(
        "import pickle, sys; word = pickle.loads(bytes.fromhex(sys.argv[1])); cls = type(word)\n"
        f"print(repr(word), cls.__base__.repair({WRONG!r}).value, cls.is_valid({WRONG!r}))",
        cloudpickle.dumps(Rush(WORD)).hex(),
    )
    assert loaded.split() == [f"Rush({WORD!r})", WORD, "False"]
