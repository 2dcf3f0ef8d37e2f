"""The commands, put together."""

from nlcodes._cli.application import application
from nlcodes._cli.claims import profile, verify
from nlcodes._cli.codes import bounds, prove
from nlcodes._cli.identifiers import convert, design

app = application(
    verify.verify,
    verify.distance,
    profile.profile,
    prove.prove,
    bounds.info,
    bounds.compare,
    design.design,
    convert.encode,
    convert.decode,
    design.vectors,
)
