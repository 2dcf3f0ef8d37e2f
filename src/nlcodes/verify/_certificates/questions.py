"""Distance claims that the proved checker decides, or confirms."""

from collections.abc import Iterator
from dataclasses import replace

from nlcodes._arguments import counted
from nlcodes._errors import InputError
from nlcodes._files import PathLike, about, as_path, write_file
from nlcodes.verify._budget import Budget
from nlcodes.verify._certificates.engines import GivenCertificate, NewCertificate, PackedCertificate
from nlcodes.verify._certificates.file import check_target, stored
from nlcodes.verify._certificates.judge import applies_to
from nlcodes.verify._engines.base import Engine
from nlcodes.verify._kinds.base import Subject
from nlcodes.verify._kinds.css import Css
from nlcodes.verify._questions import HasDistance
from nlcodes.verify._result import Result
from nlcodes.verify._verdicts import checked_method, decide

# The checker is the best second opinion, so it is worth this many seconds even if another is quick.
_PATIENCE = 10


class Certifiable(HasDistance):
    """A distance claim about a code that the checker serves. `confirm` asks the checker first."""

    def __init__(self, code: object, subject: Subject, distance: int) -> None:
        super().__init__(subject, distance)
        self._code = code

    def confirmers(self) -> Iterator[Engine]:
        yield NewCertificate(self._code, _PATIENCE)
        yield from super().confirmers()

    def decide(
        self, source: PathLike | None, target: PathLike | None, confirm: bool, budget: Budget
    ) -> Result:
        """By the certificate at `source`, or by a new one, which is written only if it holds."""

        def by(checker: Engine) -> Result:
            question = _ByChecker(self.subject, self._distance, checker)
            result = decide(question, "auto", confirm, budget)
            if result and isinstance(self._code, Css):
                both = dict.fromkeys(("lower_x", "lower_z"), self.target)
                return replace(result, _details={**result._details, **both})
            return result

        if source is not None and target is not None:
            raise InputError("a certificate is either written or checked: ask for one at a time")
        if source is not None:
            given = stored(source, budget.seconds, budget.memory).certificate
            result = by(GivenCertificate(self._code, given))
            checked = () if isinstance(given, str) else (f"checked {as_path(source)}",)
            return replace(result, notes=(*result.notes, *checked))
        with about("write_certificate"):
            path = as_path(target)
        check_target(path)
        result = by(new := PackedCertificate(self._code))
        if not result or new.certificate is None:
            return replace(result, notes=(*result.notes, "no certificate was written"))
        write_file(path, new.data, overwrite=True)
        size = f"{counted(new.certificate.size, 'step')} in {counted(len(new.data), 'byte')}"
        return replace(result, notes=(*result.notes, f"wrote {path}: {size}"))


class _ByChecker(HasDistance):
    def __init__(self, subject: Subject, distance: int, checker: Engine) -> None:
        super().__init__(subject, distance)
        self._checker = checker

    def engines(self) -> Iterator[Engine]:
        yield self._checker

    def confirmers(self) -> Iterator[Engine]:
        return self.subject.engines()


def has_distance(code: object, subject: Subject, distance: int) -> HasDistance:
    if applies_to(code):
        return Certifiable(code, subject, distance)
    return HasDistance(subject, distance)


def check_request(code: object, distance: object, method: object = "auto") -> None:
    """Raises `InputError` unless a certificate can decide this claim."""
    if not applies_to(code):
        raise InputError("a certificate serves only a linear code with q = 2, or a CSS code")
    if distance is None:
        raise InputError("a certificate proves a distance: say which distance is claimed")
    if checked_method(method) != "auto":
        raise InputError("a certificate is judged by the checker alone: choose no method")
