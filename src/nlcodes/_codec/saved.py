"""The codec file. Format 1 holds the methods of `design`, and format 2 the others."""

import json
import zlib
from dataclasses import asdict
from pathlib import Path

from nlcodes import _arguments as check
from nlcodes._codec.alphabet import Alphabet
from nlcodes._codec.encoders import Table
from nlcodes._codec.layout import AnyLayout, Layout, by_argument, codec_shape, require_shape
from nlcodes._codec.shortest import format2
from nlcodes._errors import InputError
from nlcodes._files import about, check_keys, read_toml

_KEYS = ["q", "k", "d", "n", "method", "prime", "sum_modulus", "check_locators"]


def dumps(alphabet: Alphabet, layout: AnyLayout) -> str:
    body, version = _body(alphabet, layout), 1 if isinstance(layout, Layout) else 2
    return (
        "# An nlcodes codec. Keep this file: it decodes the words that it encoded.\n"
        f'format = {version}\n{body}fingerprint = "{_fingerprint(body)}"\n'
    )


def load(path: Path) -> tuple[Alphabet, AnyLayout]:
    with about(path):
        table = read_toml(path, newest=2)
        first = table["format"] == 1
        check_keys(
            table, ["format", "alphabet", *(_KEYS if first else format2.keys(table)), "fingerprint"]
        )
        alphabet = Alphabet(check.instance("alphabet", table["alphabet"], str, "a string"))
        layout = _layout(table) if first else format2.layout(table)
        if len(alphabet.symbols) != layout.q:
            raise InputError(f"q is {layout.q}, but alphabet has {len(alphabet.symbols)} symbols")
        # An edit can leave a valid codec that is not the one which encoded the words.
        if table["fingerprint"] != _fingerprint(_body(alphabet, layout)):
            raise InputError("fingerprint does not match: a value has changed since it was saved")
        return alphabet, layout


def _body(alphabet: Alphabet, layout: AnyLayout) -> str:
    values = asdict(layout) if isinstance(layout, Layout) else format2.values(layout)
    # These values are written alike in JSON and TOML.
    return "".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}\n"
        for key, value in {"alphabet": alphabet.symbols, **values}.items()
    )


def _fingerprint(body: str) -> str:
    return f"{zlib.crc32(body.encode()):08x}"


def _layout(table: dict[str, object]) -> Layout:
    q, k, d = codec_shape(table["q"], table["k"], table["d"])
    n, prime, modulus = (check.integer(key, table[key], 2) for key in ("n", "prime", "sum_modulus"))
    locators = check.integers("check_locators", table["check_locators"], None)
    if table["method"] == "table":
        layout = Layout(q, k, d, n, "table", prime, modulus, locators)
        require_shape(layout)
        Table(layout).require_complete()
        return layout
    possible = by_argument(q, k, d)
    for layout in possible.values():
        if layout.method == table["method"]:
            given = {"n": n, "prime": prime, "sum_modulus": modulus, "check_locators": locators}
            for key, value in given.items():
                if value != getattr(layout, key):
                    raise InputError(
                        f"{key} must be {getattr(layout, key)} for this method, q, k and d, "
                        f"not {check.show(value)}"
                    )
            return layout
    raise InputError(
        f"method must be one of table, {', '.join(possible)} for this q, k and d, "
        f"not {check.show(table['method'])}"
    )
