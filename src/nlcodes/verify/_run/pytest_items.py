"""Claims as pytest tests. The plugin imports this only once it has met a claims file."""

from collections.abc import Iterator
from pathlib import Path

import pytest

from nlcodes._arguments import printable
from nlcodes._errors import InputError
from nlcodes.verify._claims import Claim, load_claims
from nlcodes.verify._run.reports import distinct_names, full_text
from nlcodes.verify._run.sweep import verify_claims
from nlcodes.verify._text import warn_of_doubts


class ClaimsFile(pytest.File):
    file: Path  # pytest's own attribute has another name before version 7.

    def collect(self) -> Iterator[pytest.Item]:
        try:
            claims = load_claims(
                self.file, allow_imports=self.config.getini("nlcodes_allow_imports")
            )
        except InputError as error:
            raise self.CollectError(str(error)) from None
        names = distinct_names(printable(claim.name).replace("::", ":") for claim in claims)
        for name, claim in zip(names, claims, strict=True):
            item = ClaimItem.from_parent(self, name=name)
            item.claim, item.file = claim, self.file
            yield item


class ClaimItem(pytest.Item):
    claim: Claim
    file: Path

    def runtest(self) -> None:
        (result,) = verify_claims([self.claim])
        self.user_properties.append(("checked", result.checked))
        report = full_text(self.claim, result)
        if result.verdict is not self.claim.expect:
            pytest.fail(report, pytrace=False)
        warn_of_doubts(result)
        self.add_report_section("call", "verdict", report)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.file, 0, f"claim: {self.name}"
