"""A picture of a problem: its objective, constraints and optimum over two variables."""

from __future__ import annotations

import functools
import io
from collections.abc import Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._core import Problem, find
from ._datamodel._records import Floats
from ._validation import check_number, whole_number
from .evaluation import EQUALITY_TOLERANCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["plot"]

_SHADES = 20
_SEARCH_POINTS = 10_000
_MOST_CURVES = 40
# A point may miss its active constraints by rounding, which must not make a slice infeasible.
_ROUNDING = 1e-9
_MARK = "#ff9f1c"


def plot(
    problem: Problem,
    *,
    variables: Sequence[int] = (1, 2),
    through: ArrayLike | None = None,
    zoom: float = 1.0,
    resolution: int = 400,
) -> Figure:
    """Draw a two-dimensional problem, or a slice of a larger one, as a matplotlib figure.

    Parameters
    ----------
    variables
        The two that vary, numbered from 1 as in the reports.
    through
        A point of the slice. By default the best known point, else the best of 10,000 uniform ones.
    zoom
        Show this many times less of each side of the box, around that point.
    resolution
        Grid points along each side, up to 1,000.

    Examples
    --------
    >>> from cec_native import problem
    >>> plot(problem("g06"), zoom=8, resolution=50).get_suptitle()[-10:]
    'g06, D = 2'
    """
    pair = _chosen_pair(problem, variables)
    check_number("zoom", zoom, 1, 1e9)
    resolution = whole_number("resolution", resolution, 2, 1000)
    anchor, anchor_name = _anchor(problem, through)
    u, v = (_side(problem, i, anchor[i], zoom, resolution) for i in pair)
    f, g, h = _evaluate_grid(problem, anchor, pair, u, v)

    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 6.4), dpi=130, layout="constrained")
    axes = figure.add_subplot()
    canvas = _Canvas(axes, u, v)
    if problem.dim > 2:
        canvas.notes.append(f"a slice through the {anchor_name}")
    canvas.draw_objective(f)
    if len(g):
        canvas.draw_inequalities(g)
    canvas.draw_equalities(h)
    marks = {anchor_name: anchor}
    if problem.dim == 2 and problem.x_best is not None:
        marks["best known point"] = problem.x_best
    for name, point in marks.items():
        a, b = point[pair]
        if u[0] <= a <= u[-1] and v[0] <= b <= v[-1]:
            marker, size = ("*", 15) if name == "best known point" else ("o", 7)
            canvas.legend += axes.plot(
                a, b, marker, ms=size, mfc=_MARK, mec="black", label=name, clip_on=False, zorder=5
            )
    axes.set(xlabel=f"$x_{{{pair[0] + 1}}}$", ylabel=f"$x_{{{pair[1] + 1}}}$")
    axes.set(xlim=(u[0], u[-1]), ylim=(v[0], v[-1]))
    axes.set_title("\n".join(canvas.notes), fontsize="medium", pad=10)
    figure.suptitle(_title(problem), parse_math=False)
    if canvas.legend:
        figure.legend(handles=canvas.legend, loc="outside lower center", ncols=2, frameon=False)
    # A notebook draws a bare Figure only once pyplot has been used.
    vars(figure)["_repr_png_"] = functools.partial(_png, figure)
    return figure


def _png(figure: Figure) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()


def _chosen_pair(problem: Problem, variables: Sequence[int]) -> list[int]:
    if not isinstance(problem, Problem):
        raise TypeError(f"expected a problem, such as problem('g06'), not {type(problem).__name__}")
    if problem.dim < 2:
        raise ValueError("a landscape needs at least two variables")
    valid = all(isinstance(i, Integral) and 1 <= i <= problem.dim for i in variables)
    if not valid or len(variables) != 2 or variables[0] == variables[1]:
        raise ValueError(
            f"variables must be two different numbers from 1 to {problem.dim}, not {variables!r}"
        )
    return [int(i) - 1 for i in variables]


def _anchor(problem: Problem, through: ArrayLike | None) -> tuple[Floats, str]:
    if through is not None:
        point = np.asarray(through, float)
        if point.shape != (problem.dim,) or not np.isfinite(point).all():
            raise ValueError(f"the point to slice through must be {problem.dim} finite numbers")
        return point, "given point"
    if problem.x_best is not None:
        return problem.x_best, "best known point"
    x = np.random.default_rng(0).uniform(
        problem.lower, problem.upper, (_SEARCH_POINTS, problem.dim)
    )
    values = problem.evaluate(x)
    best = np.lexsort((values.f, values.violation))[0]
    return x[best], f"best of {_SEARCH_POINTS:,} uniform points"


def _side(problem: Problem, i: int, centre: float, zoom: float, resolution: int) -> Floats:
    lower, upper = problem.lower[i], problem.upper[i]
    if not problem.bounded and problem.x_best is not None:  # It is outside the starting range.
        lower = min(lower, problem.x_best[i] - (upper - lower) / 4)
    width = (upper - lower) / zoom
    start = max(lower, min(centre - width / 2, upper - width))
    return np.linspace(start, upper if zoom == 1 else start + width, resolution)


def _evaluate_grid(
    problem: Problem, anchor: Floats, pair: list[int], u: Floats, v: Floats
) -> tuple[Floats, Floats, Floats]:
    """Return f on the grid, and a layer for each constraint that is violated somewhere on it."""
    x = np.tile(anchor, (len(u), 1))
    x[:, pair[0]] = u

    def row(height: float) -> Any:
        x[:, pair[1]] = height
        return problem.evaluate(x)

    # There are two passes, so that thousands of constraints need not be held for the whole grid.
    g_shows, h_shows = np.zeros(problem.n_ineq, bool), np.zeros(problem.n_eq, bool)
    for height in v:
        _, g, h = row(height)
        g_shows |= (g > _ROUNDING).any(axis=0)
        h_shows |= (np.abs(h) > EQUALITY_TOLERANCE + _ROUNDING).any(axis=0)
    rows = []
    for f, g, h in map(row, v):
        g = g[:, g_shows]
        if g.shape[1] > _MOST_CURVES:
            g = g.max(axis=1, keepdims=True)
        rows.append((f, g, h[:, h_shows]))
    f, g, h = (np.array(part) for part in zip(*rows, strict=True))
    return f, np.moveaxis(g, 2, 0), np.moveaxis(h, 2, 0)


class _Canvas:
    """The axes of a landscape, with the legend's entries and the notes that drawing adds."""

    def __init__(self, axes: Any, u: Floats, v: Floats) -> None:
        self.axes, self.grid = axes, (u, v)
        self.legend: list[Any] = []
        self.notes: list[str] = []

    def draw_objective(self, f: Floats) -> None:
        from matplotlib.colors import BoundaryNorm

        finite = f[np.isfinite(f)]
        if not finite.size:
            self.notes.append("the objective is not finite here")
            return
        # The bands have equal areas, because most objectives span many orders of magnitude.
        levels = np.unique(np.quantile(finite, np.linspace(0, 1, _SHADES + 1))) + 0.0
        if levels[-1] - levels[0] <= 1e-13 * abs(levels[0]):
            self.axes.set_facecolor("#21918c")
            self.notes.append(f"the objective is {levels[0]:.8g} all over")
            return
        label = "f, in bands of equal area"
        if len(levels) < _SHADES / 2:  # Most of the picture is a plateau.
            levels, label = np.linspace(levels[0], levels[-1], _SHADES + 1), "f"
        colours = {"cmap": "viridis", "norm": BoundaryNorm(levels, 256)}
        filled = self.axes.contourf(*self.grid, np.ma.masked_invalid(f), levels, **colours)
        ticks = levels[::2] if len(levels) > 11 else levels
        distinct = (n for n in range(4, 17) if len({f"{t:.{n}g}" for t in ticks}) == len(ticks))
        digits = next(distinct, 17)
        self.axes.figure.colorbar(filled, ticks=ticks, format=f"%.{digits}g", label=label)

    def draw_inequalities(self, g: Floats) -> None:
        from matplotlib.patches import Patch

        # They share one scale, so that the zero of their maximum is interpolated well.
        g = np.nan_to_num(g, nan=1.0, posinf=1.0, neginf=-1.0)
        scales = np.median(np.abs(g), axis=(1, 2), keepdims=True)
        worst = np.max(g / np.where(scales > 0, scales, 1), axis=0)
        self.axes.contourf(*self.grid, worst, [0, np.inf], colors="white", alpha=0.7)
        self.legend.append(Patch(facecolor="#bcdedc", label="pale: an inequality is violated"))
        # Each constraint's own curve locates a region that is too thin for the grid.
        if len(g) > 1:
            self._draw_zeros(g, "an inequality is active", "#777777", 0.4)
        if worst.min() > 0:
            self.notes.append("no grid point meets the inequalities")
        else:
            self._draw_zeros(worst[None], "edge of the region g ≤ 0", "black", 0.9)

    def draw_equalities(self, h: Floats) -> None:
        unseen = len(h) - self._draw_zeros(h, "an equality holds", "#e4002b", 1.1)
        if unseen:
            subject = "1 equality has" if unseen == 1 else f"{unseen} equalities have"
            self.notes.append(f"{subject} no curve here: h never changes sign")

    def _draw_zeros(self, layers: Floats, label: str, colour: str, width: float) -> int:
        """Draw the curve on which each layer is 0, and count the layers that have one."""
        from matplotlib.lines import Line2D

        crossing = [z for z in np.ma.masked_invalid(layers) if z.min() < 0 < z.max()]
        for z in crossing:
            self.axes.contour(*self.grid, z, [0], colors=colour, linewidths=width, linestyles="-")
        if crossing:
            self.legend.append(Line2D([], [], color=colour, lw=width, label=label))
        return len(crossing)


def _title(problem: Problem) -> str:
    title = f"{problem.id}, D = {problem.dim}"
    if problem.revision != "current":
        title += f", {problem.revision} revision"
    if problem.instance:
        unofficial = " (unofficial)" if find(problem.id) else ""  # COCO's instances are official.
        title += f", instance {problem.instance}{unofficial}"
    return title
