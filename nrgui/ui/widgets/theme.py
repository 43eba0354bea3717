"""The light and dark themes."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from nrgui.core.assets import RESOURCES
from nrgui.core.colouring import Shade

CHOICES = ("system", "light", "dark")

_STRENGTHS: dict[int, float] = {Shade.LATE: 0.45, Shade.ON_TIME: 0.12, Shade.PLAIN: 0.18}


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    hover: str
    chosen: str
    border: str
    grid: str
    text: str
    muted: str
    faint: str
    accent: str
    on_accent: str
    proposal: str
    trouble: str
    trouble_wash: str
    late: str
    tight: str
    good: str
    # One a material, in turn. None is near the colours that mean trouble, lateness or the proposal.
    materials: tuple[str, ...]

    def material(self, index: int) -> str:
        return self.materials[index % len(self.materials)]

    def shade(self, shade: int) -> str:
        """Of a `Colouring`."""
        by_state = {
            Shade.PLAIN: self.muted,
            Shade.ON_TIME: self.good,
            Shade.TIGHT: self.tight,
            Shade.LATE: self.late,
        }
        return self.material(shade) if shade >= 0 else by_state[Shade(shade)]

    def fill(self, shade: int, more: float = 0) -> QColor:
        """Of a bar. The late ones stand out from the rest."""
        strength = _STRENGTHS.get(shade, 0.24)
        return self.wash(self.shade(shade), max(0.05, strength + more))

    def wash(self, colour: str, strength: float) -> QColor:
        """An opaque mix of `colour` into the surface."""
        return QColor(_mix(colour, self.surface, strength))


@cache
def _mix(colour: str, under: str, strength: float) -> QColor:
    over = QColor(colour)
    below = QColor(under)
    channels = ((over.red(), below.red()), (over.green(), below.green()), (over.blue(), below.blue()))
    red, green, blue = (round(own * strength + other * (1 - strength)) for own, other in channels)
    return QColor(red, green, blue)


LIGHT = Colours(
    window="#f4f5f8",
    surface="#ffffff",
    hover="#e9ecf2",
    chosen="#dbe6fd",
    border="#d3d8e2",
    grid="#eceef3",
    text="#1b2333",
    muted="#5a6578",
    faint="#a2abba",
    accent="#2458d3",
    on_accent="#ffffff",
    proposal="#7c3aed",
    trouble="#d01f2f",
    trouble_wash="#fdebec",
    late="#b45c00",
    tight="#3b82c4",
    good="#15803d",
    materials=("#2f6fde", "#0e9384", "#7d8b16", "#0b8bb8", "#96674a", "#51689c"),
)
DARK = Colours(
    window="#15181f",
    surface="#1d212b",
    hover="#2a303d",
    chosen="#283a63",
    border="#363d4d",
    grid="#272c38",
    text="#e6e9f0",
    muted="#9ea8bb",
    faint="#5f697d",
    accent="#6c9bff",
    on_accent="#0c1530",
    proposal="#dc8cff",
    trouble="#ff6b73",
    trouble_wash="#42242b",
    late="#ffb347",
    tight="#74b4ea",
    good="#56d087",
    materials=("#6ba0ff", "#35c4b2", "#b3c24a", "#4cc3ee", "#c99c7e", "#9fb0d8"),
)


def colours() -> Colours:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def apply_theme(choice: str) -> None:
    theme = apply_palette(choice)
    icons = (RESOURCES / "icons").as_posix()
    sheet = Template((RESOURCES / "style.qss").read_text("utf-8")).substitute(asdict(theme), icons=icons)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if sheet != application.styleSheet():
        application.setStyleSheet(sheet)


def apply_palette(choice: str) -> Colours:
    """Enough to build a window with. Under a style sheet, Qt styles a widget anew for each new parent."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    QApplication.setPalette(_palette(theme))
    return theme


def _palette(theme: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    roles = {
        theme.window: (role.Window, role.AlternateBase),
        theme.surface: (role.Base, role.Button, role.ToolTipBase),
        theme.text: texts,
        theme.muted: (role.PlaceholderText,),
        theme.chosen: (role.Highlight,),
        theme.accent: (role.Link, role.Accent),
    }
    for colour, users in roles.items():
        for user in users:
            palette.setColor(user, QColor(colour))
    for user in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, user, QColor(theme.faint))
    return palette
