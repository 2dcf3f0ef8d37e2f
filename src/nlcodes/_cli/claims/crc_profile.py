"""`nlcodes profile --crc`."""

from typing import TYPE_CHECKING

from nlcodes._cli.console import Status, progress_bar, say, say_json
from nlcodes._cli.figures import Plot, table
from nlcodes.verify import Crc, ProfileRow
from nlcodes.verify._budget import Budget
from nlcodes.verify._text import wrapped

if TYPE_CHECKING:
    from nlcodes.verify._profile import Profile

_WIDTH = 79
_COLOUR = "#0072b2"
_MOST_LABELS = 24
_POINTS = [
    (True, _COLOUR, "the longest message at this distance"),
    (False, "white", "not settled: at least this long"),
]


def crc_profile(
    title: str, crc: Crc, plot: Plot | None, budget: Budget, *, as_json: bool
) -> Status:
    from nlcodes.verify._profile import Profile

    profile, interrupted = Profile(crc, budget), False
    try:
        _run(profile)
    except KeyboardInterrupt:
        interrupted = True
    rows = profile.rows()
    is_exact = all(row.exact for row in rows)
    reason = "interrupted" if interrupted and not is_exact else profile.reason
    if as_json:
        found = {"profile": [row._asdict() for row in rows], "seconds": round(budget.spent, 3)}
        say_json({"name": title, **found, "reason": reason, "notes": profile.notes})
    else:
        headline = f"{title}: the longest message at each distance ({budget.spent:.2f} s)"
        remarks = [f">= marks a lower bound: {reason}"] * (not is_exact)
        if not rows:
            remarks = [f"the distance is {profile.greatest_distance} at every length"]
        below = [line for text in (*remarks, *profile.notes) for line in wrapped(text, _WIDTH)]
        say(headline, *_table(rows), *below)
    if plot is not None:
        _draw(rows, plot)
        plot.save(title, "data bits", "distance")
    return Status.INTERRUPTED if interrupted else Status.OK if is_exact else Status.UNKNOWN


def _run(profile: "Profile") -> None:
    with progress_bar(len(profile.rows())) as advance:
        shown = 0

        def catch_up() -> None:
            nonlocal shown
            for _ in range(sum(row.exact for row in profile.rows()) - shown):
                advance([])
                shown += 1

        profile.run(catch_up)


def _figure(row: ProfileRow, unit: int = 1) -> str:
    return f"{'' if row.exact else '>= '}{row.data_bits // unit:,}"


def _table(rows: list[ProfileRow]) -> list[str]:
    cells = [[str(row.distance), _figure(row), _figure(row, 8)] for row in rows]
    return table([["distance", "data bits", "bytes"], *cells]) if rows else []


def _draw(rows: list[ProfileRow], plot: Plot) -> None:
    """The distance that is guaranteed at each length. A hollow corner is only a lower bound."""
    axes = plot.axes
    corners = list({row.data_bits: row for row in rows}.values())[::-1]  # The highest at each.
    axes.set_xscale("log")
    axes.locator_params("y", integer=True)
    if not corners:
        return
    lengths = [float(row.data_bits) for row in corners]
    distances = [row.distance for row in corners]
    # A polynomial of two terms or more keeps distance 2 at every length.
    edge = 10 * lengths[-1] ** 1.3
    axes.step([1, *lengths, edge], [distances[0], *distances, 2], where="pre", color=_COLOUR)
    for is_exact, face, label in _POINTS:
        points = [(float(row.data_bits), row.distance) for row in corners if row.exact is is_exact]
        if points:
            across, up = zip(*points, strict=True)
            axes.plot(across, up, "o", color=_COLOUR, markerfacecolor=face, label=label)
    if len(corners) <= _MOST_LABELS:
        for row, length in zip(corners, lengths, strict=True):
            place = (length, row.distance)
            axes.annotate(_figure(row), place, (6, 2), textcoords="offset points", fontsize=8)
    axes.legend(loc="upper right")
    axes.set(xlim=(0.8, edge), ylim=(1.5, distances[0] + 1))
