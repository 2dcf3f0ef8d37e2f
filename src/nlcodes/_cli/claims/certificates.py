"""`--certificate` and `--write-certificate`, each of which is about one claim."""

from dataclasses import replace
from os.path import realpath
from typing import Annotated, TypeAlias

from typer import Option

from nlcodes._cli.claims.subject import Limits
from nlcodes._errors import InputError
from nlcodes._files import as_path
from nlcodes.verify import Claim, Result, Verdict, verify_distance
from nlcodes.verify._certificates.file import stored
from nlcodes.verify._certificates.questions import check_request

ByFile: TypeAlias = dict[str, tuple[Claim, ...]]

Checked = Annotated[
    str | None, Option(metavar="FILE", help="No search: have the proved checker judge this file.")
]
Written = Annotated[
    str | None, Option(metavar="FILE", help="Write the proof, for a binary linear or CSS code.")
]


def with_certificate(
    by_file: ByFile, method: str, limits: Limits, checked: str | None, written: str | None
) -> ByFile:
    """The claims, the only one of which gains the certificate that is to be checked."""
    if checked is None and written is None:
        return by_file
    if checked is not None and written is not None:
        raise InputError("--certificate and --write-certificate do not go together")
    flag = "--write-certificate" if checked is None else "--certificate"
    claim, *others = (claim for some in by_file.values() for claim in some)
    if others:
        raise InputError(f'{flag} is for one claim; a claim in a file takes certificate = "FILE"')
    if claim.certificate is not None:
        raise InputError(f"{flag} does not go with a claim that names a certificate of its own")
    if claim.expect is Verdict.REFUTED:
        raise InputError(f'{flag} does not go with expect = "refuted"')
    check_request(claim.code, claim.distance or None, method.lower())
    given = (
        None if checked is None else stored(checked, claim.timeout or limits.timeout, limits.memory)
    )
    return {file: (replace(claim, certificate=given),) for file in by_file}


def check_writing(written: str, junit: str | None, is_local: bool) -> None:
    if not is_local:
        raise InputError("--write-certificate does not go with --jobs or --scheduler")
    if junit is not None and realpath(as_path(junit)) == realpath(as_path(written)):
        raise InputError("--write-certificate and --junit name the same file")


def write(claim: Claim, written: str, limits: Limits, confirm: bool) -> Result:
    """In this process, so that the file is on this machine."""
    return verify_distance(
        claim.code,
        claim.distance,
        timeout=claim.timeout or limits.timeout,
        memory=limits.memory,
        confirm=confirm or claim.confirm,
        write_certificate=written,
    )
