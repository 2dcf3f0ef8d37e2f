"""Claims, and the claims file (format 1)."""

from dataclasses import KW_ONLY, dataclass, replace

from nlcodes._arguments import instance, one_of, show
from nlcodes._errors import InputError
from nlcodes._files import PathLike, about, as_path, check_keys, read_toml
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget, checked_timeout
from nlcodes.verify._certificates.file import stored
from nlcodes.verify._certificates.questions import check_request
from nlcodes.verify._detects import checked_typo
from nlcodes.verify._distance import checked_distance
from nlcodes.verify._kinds.base import KINDS, NO_DETECTS, Source, Verifiable, kind_of
from nlcodes.verify._result import Verdict
from nlcodes.verify._typos import Typo


@dataclass(frozen=True)
class Claim:
    """`code` has at least this distance or, with `expect=Verdict.REFUTED`, it does not.

    `detects` takes the place of a distance, and a sample sheet needs neither. `distance` is then 0.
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
    certificate: PathLike | None = None

    def __post_init__(self) -> None:
        if not instance("name", self.name, str, "a string").strip():
            raise InputError("name must not be blank")
        allowed = '"proved" or "refuted"'
        if instance("expect", self.expect, str, allowed) not in {"proved", "refuted"}:
            raise InputError(f"expect must be {allowed}, not {show(self.expect)}")
        instance("confirm", self.confirm, bool, "true or false")
        vars(self).update(
            distance=self._checked_distance(self.distance),
            expect=Verdict(self.expect),
            timeout=None if self.timeout is None else checked_timeout(self.timeout),
        )
        if self.certificate is not None:
            check_request(self.code, self.distance or None)
            if self.expect is Verdict.REFUTED:
                raise InputError('a certificate refutes nothing: leave out expect = "refuted"')
            vars(self).update(certificate=stored(self.certificate, self.timeout))

    def _checked_distance(self, distance: object) -> int:
        kind = kind_of(self.code)
        is_absent = distance is None or (type(distance) is int and distance == 0)
        if self.detects is None:
            if not (is_absent and kind.has_own_rule):
                return checked_distance(distance)
            # A rule that the code leaves open is an error now, and not a worker's failure later.
            kind.subject(self.code, Budget.start(DEFAULT_TIMEOUT)).own_rule()
            return 0
        if not is_absent:
            raise InputError("distance and detects do not go together: make two claims")
        checked_typo(self.detects)
        if not kind.detects:
            raise InputError(NO_DETECTS)
        return 0


def load_claims(
    path: PathLike, *, timeout: float | None = None, memory: int | None = None
) -> tuple[Claim, ...]:
    """Read a claims file and the files that it names. One bad claim refuses the whole file.

    `timeout` (seconds, unless a claim has its own) and `memory` (bytes) limit each such reading.
    It raises `InputError`, which names the file and the claim.
    """
    file = as_path(path)
    Budget.start(
        DEFAULT_TIMEOUT if timeout is None else timeout,
        DEFAULT_MEMORY if memory is None else memory,
    )
    source = Source(file.parent, timeout, memory)
    with about(file):
        table = read_toml(file)
        check_keys(table, ["format"], ["claim"])
        entries = instance("claim", table.get("claim", []), list, "written as [[claim]] tables")
        if not entries:
            raise InputError("there is no [[claim]] in the file")
        return tuple(_claim(number, entry, source) for number, entry in enumerate(entries, 1))


_REQUIRED = "name", "kind"
_OPTIONAL = "distance", "detects", "expect", "timeout", "confirm", "certificate"


def _claim(number: int, entry: object, source: Source) -> Claim:
    table = instance(f"claim {number}", entry, dict, "a [[claim]] table")
    with about(f"claim {number}" + (f" ({show(table['name'])})" if "name" in table else "")):
        kinds = {kind.name: kind for kind in KINDS if kind.name}
        if "kind" not in table:
            any_kind = {key: None for kind in KINDS for key in kind.required + kind.optional}
            check_keys(table, _REQUIRED, [*_OPTIONAL, *any_kind])
        kind = kinds[one_of("kind", table["kind"], sorted(kinds))]
        check_keys(table, _REQUIRED + kind.required, _OPTIONAL + kind.optional)
        keys = {key: table[key] for key in kind.required + kind.optional if key in table}
        options = {key: table[key] for key in _OPTIONAL if key in table}
        if "distance" in table:
            checked_distance(table["distance"])
        elif "detects" not in table and not kind.has_own_rule:
            raise InputError("the key 'distance' is missing")
        if "timeout" in table:
            source = replace(source, timeout=checked_timeout(table["timeout"]))
        if "certificate" in table:
            path = source.path(options, "certificate")
            options["certificate"] = stored(path, source.timeout, source.memory)
        return Claim(table["name"], kind.read(keys, source), **options)
