"""`nlcodes encode`."""

from nlcodes._cli import options
from nlcodes._cli.console import Status
from nlcodes._cli.lines import Outcome, convert
from nlcodes._codec.text import TextCodec


def encode(
    codec: options.CodecFile, file: options.Source = "-", encoding: options.Encoding = None
) -> Status:
    """Add check symbols to each line.

    A bad line gives an empty one, its cause on standard error, and status 2.
    """
    ids = TextCodec.load(codec)

    def work(messages: list[list[int]]) -> list[Outcome]:
        words = ids.codec.encode_batch(messages).tolist()
        return [Outcome(ids._alphabet.write(word)) for word in words]

    return Status.OK if convert(ids, file, encoding, ids._read_message, work) else Status.BAD_INPUT
