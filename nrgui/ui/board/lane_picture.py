"""The board as two kept pictures: the lanes with their names, and the bars that lie on them.

A drag marks its openings on the lanes. The bars take far longer, and are drawn only where they change.
"""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPixmap, QRegion
from PySide6.QtWidgets import QApplication

from nrgui.ui.board.bar_painter import BarPainter
from nrgui.ui.board.bars import Bars
from nrgui.ui.board.drawing import blank_pixmap
from nrgui.ui.board.job_drag import JobDrag
from nrgui.ui.board.lane_layout import LaneLayout
from nrgui.ui.board.lane_names import draw_names
from nrgui.ui.board.lane_painter import LanePainter
from nrgui.ui.board.timeline import GUTTER
from nrgui.ui.widgets.theme import colours
from solvers.support.arrays import Ints

_BESIDE = 10  # pixels by which a bar's badges and edge may stick out; they never leave its lane
_MOST_PATCHES = 16  # for more changes than these, whole lanes are drawn again


@dataclass(frozen=True)
class Scene:
    layout: LaneLayout
    own: Bars
    proposed: Bars | None
    drag: JobDrag | None
    chosen_machines: frozenset[str]
    loads: tuple[float, ...]  # of the work centres
    density: float  # the screen's pixels to one of Qt's

    @property
    def schedules(self) -> list[Bars]:
        return [self.own, self.proposed] if self.proposed else [self.own]


@dataclass(frozen=True)
class _Patch:
    machine: int
    begin: float = -math.inf  # steps
    end: float = math.inf


class LanePicture:
    def __init__(self) -> None:
        self._ground = QPixmap()
        self._bars = QPixmap()
        self._scene: Scene | None = None
        self._setting: object = None

    def draw(self, painter: QPainter, scene: Scene) -> None:
        before = self._scene
        setting = _setting(scene)
        if before is None or setting != self._setting:
            self._ground = _ground(scene)
            self._bars = _all_bars(scene)
        else:
            if _marks(scene) != _marks(before):
                self._ground = _ground(scene)
            for old, new in zip(before.schedules, scene.schedules, strict=True):
                if patches := _patches(old, new):
                    self._draw_patches(scene, new, patches)
        self._scene = scene
        self._setting = setting
        painter.drawPixmap(0, 0, self._ground)
        painter.drawPixmap(0, 0, self._bars)

    def _draw_patches(self, scene: Scene, bars: Bars, patches: set[_Patch]) -> None:
        layout = scene.layout
        region = QRegion()
        for patch in patches:
            box = layout.strip(patch.machine, patch.begin, patch.end, proposed=bars is scene.proposed)
            region = region.united(box.toAlignedRect().adjusted(-_BESIDE, 0, _BESIDE, 0))
        with QPainter(self._bars) as painter:
            painter.setClipRegion(region.intersected(layout.beside_names))
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
            painter.fillRect(layout.beside_names, Qt.GlobalColor.transparent)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
            _draw_bars(painter, scene, bars, _near(bars, patches, (2 * _BESIDE + 1) / layout.timeline.scale))


def _setting(scene: Scene) -> object:
    """All that both pictures depend on, other than the bars."""
    timeline = scene.layout.timeline
    data = scene.own.placement.data
    problem = data.problem
    return (
        (scene.layout, timeline.view, timeline.clock),
        (len(scene.schedules), scene.own.label),
        (scene.density, colours(), QApplication.font()),
        # Not the supplies, which may be in the hand. The scene before keeps its jobs, and so their id, alive.
        [id(bars.placement.data.problem.jobs) for bars in scene.schedules],
        (problem.machines, problem.downtime, problem.breaks, problem.frozen_until, data.material_index),
    )


def _marks(scene: Scene) -> object:
    """What else the ground shows."""
    return scene.drag, scene.chosen_machines, scene.loads


def _patches(old: Bars, new: Bars) -> set[_Patch]:
    """Where the bars that have changed were, and where they are."""
    machine, start, end = np.hstack([_extents(old, old.unlike(new)), _extents(new, new.unlike(old))])
    if len(machine) > _MOST_PATCHES:
        return set(map(_Patch, np.flatnonzero(np.bincount(machine)).tolist()))
    return set(map(_Patch, machine.tolist(), start.tolist(), end.tolist()))


def _extents(bars: Bars, entries: Ints) -> tuple[Ints, Ints, Ints]:
    """The machine of each, where its changeover begins, and its end."""
    return bars.placement.machine[entries], bars.changeover_start[entries], bars.placement.end[entries]


def _near(bars: Bars, patches: set[_Patch], reach: float) -> Ints:
    """The entries that may leave a mark within the patches."""
    entries = np.flatnonzero(bars.is_in_view)
    machine, start, end = _extents(bars, entries)
    is_near = np.zeros(len(entries), bool)
    for patch in patches:
        is_near |= (machine == patch.machine) & (start <= patch.end + reach) & (end >= patch.begin - reach)
    return entries[is_near]


def _ground(scene: Scene) -> QPixmap:
    layout = scene.layout
    data = scene.own.placement.data
    pixmap = blank_pixmap(
        GUTTER + layout.timeline.width, layout.view_height, scene.density, colours().surface
    )
    with QPainter(pixmap) as painter:
        lanes = LanePainter(painter, layout)
        lanes.draw_background(data)
        if drag := scene.drag:
            for machine in layout.visible:
                lanes.draw_openings(machine, *drag.room_on(machine))
        draw_names(painter, layout, data.problem.machines, scene.chosen_machines, scene.loads)
    return pixmap


def _all_bars(scene: Scene) -> QPixmap:
    layout = scene.layout
    pixmap = blank_pixmap(GUTTER + layout.timeline.width, layout.view_height, scene.density)
    with QPainter(pixmap) as painter:
        painter.setClipRect(layout.beside_names)
        for bars in scene.schedules:
            _draw_bars(painter, scene, bars, np.flatnonzero(bars.is_in_view))
    return pixmap


def _draw_bars(painter: QPainter, scene: Scene, bars: Bars, entries: Ints) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    bar_painter = BarPainter(painter, scene.layout, bars)
    (bar_painter.draw_proposed if bars is scene.proposed else bar_painter.draw_own)(entries)
