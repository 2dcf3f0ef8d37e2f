"""Claims, and the claims file (format 1)."""

from dataclasses import KW_ONLY, dataclass, field, replace

from nlcodes._arguments import instance, one_of, show
from nlcodes._errors import InputError
from nlcodes._files import PathLike, about, as_path, check_keys, read_toml
from nlcodes.verify._budget import Budget, checked_timeout
from nlcodes.verify._checking.file import stored
from nlcodes.verify._kinds.base import (
    KINDS,
    ClaimOrigin,
    Keys,
    Verifiable,
    after_reading,
    kind_of,
)
from nlcodes.verify._properties.base import PROPERTIES, AnyProperty, keys_of, stated_by
from nlcodes.verify._properties.distance import certifiable, checked_distance, verify_distance
from nlcodes.verify._result import Checking, Method, Result, Verdict
from nlcodes.verify._typos import Typo
from nlcodes.verify._verdicts import checked_checking, decide


@dataclass(frozen=True)
class Claim:
    """`code` has at least this distance or, with `expect=Verdict.REFUTED`, it does not.

    `detects`, or `corrects` with or without `flags`, takes the place of a distance, and a sample
    sheet needs none of them. `distance` is then 0.
    A `certificate` file is read at once, and the proved checker judges it in place of any method.
    It raises `InputError` for a bad argument, or for arguments that do not go together.
    """

    name: str
    code: Verifiable
    distance: int = 0
    _: KW_ONLY
    expect: Verdict = Verdict.PROVED
    timeout: float | None = None
    detects: Typo | None = None
    confirm: bool = False
    check: Checking = "auto"
    certificate: PathLike | None = None
    corrects: int | None = None
    flags: int | None = None
    # The keys of a property that has no field of its own here.
    _keys: tuple[tuple[str, object], ...] = field(default=(), repr=False, hash=False)

    def __post_init__(self) -> None:
        if not instance("name", self.name, str, "a string").strip():
            raise InputError("name must not be blank")
        allowed = '"proved" or "refuted"'
        if instance("expect", self.expect, str, allowed) not in {"proved", "refuted"}:
            raise InputError(f"expect must be {allowed}, not {show(self.expect)}")
        instance("confirm", self.confirm, bool, "true or false")
        checked_checking(self.check)
        kind_of(self.code)
        is_absent = self.distance is None or (type(self.distance) is int and self.distance == 0)
        vars(self).update(
            distance=0 if is_absent else checked_distance(self.distance),
            expect=Verdict(self.expect),
            timeout=None if self.timeout is None else checked_timeout(self.timeout),
        )
        # A claim that makes no sense is an error now, and not a worker's failure later.
        self._property.check(self.code)
        if self.certificate is not None:
            certifiable(self.code, self.distance or None)
            if self.expect is Verdict.REFUTED:
                raise InputError('a certificate refutes nothing: leave out expect = "refuted"')
            vars(self).update(certificate=stored(self.certificate, self.timeout))

    @property
    def _property(self) -> AnyProperty:
        keys = {key: getattr(self, key, None) for key in keys_of(*PROPERTIES)}
        return stated_by(keys | {"distance": self.distance or None} | dict(self._keys), self.code)

    def _splits(self, method: Method) -> bool:
        """Whether several workers can share the work on this claim."""
        is_searched = self.certificate is None and method in ("auto", "search")
        return is_searched and self._property.splits(self.code)

    def _decide(
        self, method: Method, timeout: float, memory: int, confirm: bool, check: Checking
    ) -> Result:
        """The verdict, in this process. `timeout` is the claim's own if it has one."""
        confirm = confirm or self.confirm
        if check == "auto" or self.check == "require":  # Neither can waive the other's demand.
            check = self.check
        if self.certificate is not None:
            return verify_distance(
                self.code,
                self.distance,
                timeout=timeout,
                memory=memory,
                confirm=confirm,
                certificate=self.certificate,
            )
        budget = after_reading(self.code, Budget.start(timeout, memory))
        return decide(self.code, self._property, budget, method, confirm, check)


def load_claims(
    path: PathLike,
    *,
    timeout: float | None = None,
    memory: int | None = None,
    allow_imports: bool = False,
) -> tuple[Claim, ...]:
    """Read a claims file and the files that it names. One bad claim refuses the whole file.

    `timeout` (seconds, unless a claim has its own) and `memory` (bytes) limit each such reading.
    A claim about a Python function imports it, which runs its module, and so needs `allow_imports`.
    It raises `InputError`, which names the file and the claim.
    """
    file = as_path(path)
    instance("allow_imports", allow_imports, bool, "True or False")
    origin = ClaimOrigin(file.parent, timeout, memory, allow_imports)
    origin.budget()  # Checks the limits.
    with about(file):
        table = read_toml(file)
        check_keys(table, ["format"], ["claim"])
        entries = instance("claim", table.get("claim", []), list, "written as [[claim]] tables")
        if not entries:
            raise InputError("there is no [[claim]] in the file")
        return tuple(_claim(number, entry, origin) for number, entry in enumerate(entries, 1))


_REQUIRED = "name", "kind"
# People look for these under the kind of the class that Python gives for a function.
_KIND_OF_KEY = {"function": "validator", "decoder": "decoder"}
_OPTIONS = "expect", "timeout", "confirm", "check", "certificate"


def _claim(number: int, entry: object, origin: ClaimOrigin) -> Claim:
    table = instance(f"claim {number}", entry, dict, "a [[claim]] table")
    with about(f"claim {number}" + (f" ({show(table['name'])})" if "name" in table else "")):
        kinds, optional = {kind.name: kind for kind in KINDS}, (*keys_of(*PROPERTIES), *_OPTIONS)
        if "kind" not in table:
            any_kind = {key: None for kind in KINDS for key in kind.required + kind.optional}
            check_keys(table, _REQUIRED, [*optional, *any_kind])
        kind = kinds[one_of("kind", table["kind"], sorted(kinds))]
        for key in table.keys() & _KIND_OF_KEY.keys() - {*kind.required, *kind.optional}:
            raise InputError(f'unknown key {show(key)}: it goes with kind = "{_KIND_OF_KEY[key]}"')
        check_keys(table, _REQUIRED + kind.required, optional + kind.optional)
        keys = {key: table[key] for key in kind.required + kind.optional if key in table}
        options = {key: table[key] for key in optional if key in table}
        if "timeout" in table:
            origin = replace(origin, timeout=checked_timeout(table["timeout"]))
        if "certificate" in table:
            path = origin.path(options, "certificate")
            options["certificate"] = stored(path, origin.timeout, origin.memory)
        return claim_of(table["name"], kind.read(keys, replace(origin, claimed=options)), options)


def claim_of(name: str, code: Verifiable, keys: Keys) -> Claim:
    """The claim that a table's keys make about its code."""
    if "distance" in keys:
        checked_distance(keys["distance"])  # In a table, 0 does not mean that it is left out.
    own = {key: value for key, value in keys.items() if key in Claim.__dataclass_fields__}
    others = tuple((key, value) for key, value in keys.items() if key not in own)
    return Claim(name, code, **own, _keys=others)
