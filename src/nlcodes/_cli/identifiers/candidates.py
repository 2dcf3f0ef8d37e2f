"""What `decode` does with the words that a damaged text may stand for: name them, or pick one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice

from nlcodes._arguments import first_few, show
from nlcodes._cli.identifiers.job import Job
from nlcodes._cli.identifiers.lines import batches
from nlcodes._cli.identifiers.source import InputFile
from nlcodes._codec.codec import Codec
from nlcodes._codec.many import Converter
from nlcodes._codec.reading import Reader
from nlcodes._codec.slips import suggestions
from nlcodes._errors import InputError, LimitError
from nlcodes._results import Converted

_MOST_NAMED = 3


def read_known(source: InputFile, codec: Codec, reader: Reader, prefix: str) -> set[str]:
    """The messages of a file with one valid identifier a line. Any other line is an error."""
    job = Job(source, reader, partial(Converter(codec, reader).decode, None), prefix)
    known, done = set[str](), 0
    with source.blamed():
        for lines in batches(job):
            outputs, causes, _ = job.convert(lines)
            if causes:
                raise InputError(
                    f"line {done + min(causes) + 1}: {causes[min(causes)]}; --known takes one "
                    "whole, valid identifier a line, and no header"
                )
            known.update(output[len(prefix) :] for output in outputs if output)
            done += len(lines)
        if not known:
            raise InputError("it has no identifiers, so every line would fail")
    return known


@dataclass(frozen=True)
class Decoder:
    """Decodes batches of texts, with `most` as in `Converter.decode`. `known` holds messages."""

    converter: Converter
    most: int | None
    prefix: str
    known: set[str] | None

    def __call__(self, texts: Sequence[str]) -> Converted:
        found = self.converter.decode(self.most, texts)
        if self.known is None:
            for i in found.causes:
                with suppress(LimitError):
                    found.causes[i] += self._question(self._candidates(texts[i], _MOST_NAMED + 1))
            return found
        for i in [*found.causes, *found.repairs]:
            self._choose(self.known, texts[i], found, i)
        for i, message in enumerate(found.outputs):
            if message and message not in self.known:
                found.outputs[i] = ""
                found.causes[i] = f"{show(texts[i])} is valid, but is not a known identifier"
        return found

    def _choose(self, known: set[str], text: str, found: Converted, i: int) -> None:
        """Repair the damaged text i if exactly one of its candidates is known, or else fail it."""
        k, words = self.converter.codec.k, self._candidates(text)
        issued = [word for word in words if word[:k] in known]
        if self.most is None:
            found.causes[i] += self._question(issued)
        elif len(issued) == 1 and found.outputs[i] != issued[0][:k]:
            found.causes.pop(i, None)
            found.outputs[i] = issued[0][:k]
            found.repairs[i] = (
                f"repaired {show(text)} to the only known candidate, {self._listed(issued)}"
            )
        elif len(issued) != 1 and words:
            found.repairs.pop(i, None)
            found.outputs[i] = ""
            many = "several known candidates" if issued else "only unknown candidates"
            found.causes[i] = f"{show(text)} has {many}: {self._listed(issued or words)}"

    def _candidates(self, text: str, most: int | None = None) -> list[str]:
        reader = self.converter.reader
        if reader.is_missing(text) or reader.refuses_repair(text):
            return []
        return list(islice(suggestions(self.converter.codec, reader, text, is_typed=False), most))

    def _question(self, words: list[str]) -> str:
        return f"; did you mean {self._listed(words, _MOST_NAMED)}?" if words else ""

    def _listed(self, words: list[str], most: int | None = None) -> str:
        return first_few(words, most or len(words), lambda word: self.prefix + word)
