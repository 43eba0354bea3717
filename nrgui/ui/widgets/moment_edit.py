"""An editor for a date and a time of day."""

from datetime import datetime

from PySide6.QtCore import QDate, QDateTime, QLocale, Qt, QTime, QTimeZone
from PySide6.QtWidgets import QDateTimeEdit

ENGLISH = QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom)


class MomentEdit(QDateTimeEdit):
    """It works in UTC, where no hour is skipped for summer time."""

    def __init__(self, moment: datetime | None = None) -> None:
        super().__init__()
        self.setTimeZone(QTimeZone.utc())
        self.setLocale(ENGLISH)
        self.setDisplayFormat("yyyy-MM-dd HH:mm")
        self.setMinimumDate(QDate(100, 1, 1))
        self.setCalendarPopup(True)
        self.setKeyboardTracking(False)
        self.calendarWidget().setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        if moment:
            self.moment = moment

    @property
    def moment(self) -> datetime:
        day = self.date()
        time = self.time()
        return datetime(day.year(), day.month(), day.day(), time.hour(), time.minute(), time.second())

    @moment.setter
    def moment(self, at: datetime) -> None:
        day = QDate(at.year, at.month, at.day)
        time = QTime(at.hour, at.minute, at.second)
        self.setDateTime(QDateTime(day, time, QTimeZone.utc()))
