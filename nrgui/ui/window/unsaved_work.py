"""Keeps a window's unsaved plan aside, and finds what windows that are gone have left."""

import json
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from nrgui.core.document.document import Document
from nrgui.core.user_folder import user_folder
from nrgui.files import Plan, read_plan, write_plan
from nrgui.files.atomic import replace_file
from nrgui.files.format import SUFFIX
from nrgui.files.import_settings import recipe_path
from solvers import InvalidPlan

_DELAY = 1000  # milliseconds from an edit to its copy


class Copy:
    """A plan, a label that says where it belongs, and a lock that is held for as long as its window lives."""

    def __init__(self, name: str) -> None:
        self.file = user_folder() / "unsaved" / f"{name}{SUFFIX}"
        self._label = self.file.with_suffix(".json")
        self._lock = QLockFile(str(self.file.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only the end of its process frees it, however long that takes

    def claim(self) -> bool:
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # A power cut can leave it without its owner's name. Qt removes none that a process still holds.
        is_nameless = not self._lock.getLockInfo()[0]
        return is_nameless and self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, plan: Plan, title: str, path: Path | None, fingerprint: str | None) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        self.claim()
        label = {"title": title, "path": path and str(path), "fingerprint": fingerprint}
        replace_file(self._label, json.dumps(label).encode())
        write_plan(plan, self.file)

    def discard(self) -> None:
        for path in (self.file, self._label, recipe_path(self.file)):
            with suppress(OSError):
                path.unlink()
        self.release()

    def label(self, key: str) -> str | None:
        with suppress(OSError, ValueError, LookupError, TypeError):
            if isinstance(value := json.loads(self._label.read_bytes())[key], str):
                return value
        return None

    @property
    def written(self) -> datetime:
        return datetime.fromtimestamp(self.file.stat().st_mtime)


def abandoned_copies() -> list[Copy]:
    """The newest first. They are claimed, so that no other window offers them meanwhile."""
    copies = [Copy(file.stem) for file in (user_folder() / "unsaved").glob(f"*{SUFFIX}")]
    claimed = [copy for copy in copies if copy.claim() and copy.file.exists()]
    return sorted(claimed, key=lambda copy: copy.written, reverse=True)


class UnsavedWork(QObject):
    """The copy is written on another thread, since a large plan would stall a drag."""

    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._copy = Copy(uuid.uuid4().hex)
        self._writer = ThreadPoolExecutor(1, "unsaved")
        self._writing: Future[bool] = self._writer.submit(bool)
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._keep_when_free)
        document.changed.connect(self._schedule)
        document.saved.connect(self._schedule)

    def keep_now(self) -> bool:
        """Whether the plan is safe."""
        self._keep()
        return self._writing.result()

    def recover(self, copy: Copy) -> None:
        """Raises `InvalidPlan`. The old copy goes only once this window has its own."""
        path = copy.label("path")
        self._document.open(
            read_plan(copy.file), Path(path) if path else None, copy.label("fingerprint"), is_saved=False
        )
        if self.keep_now():
            copy.discard()

    def close(self) -> None:
        """For when the planner has saved, or chosen not to."""
        self._timer.stop()
        self._writing.result()
        self._copy.discard()

    def _schedule(self) -> None:
        if not self._document.is_modified:
            self._keep()
        elif not self._timer.isActive():  # edit after edit must not put it off
            self._timer.start()

    def _keep_when_free(self) -> None:
        (self._keep if self._writing.done() else self._timer.start)()

    def _keep(self) -> None:
        self._timer.stop()
        document = self._document
        plan = document.plan if document.is_modified else None
        self._writing = self._writer.submit(
            self._write, plan, document.title, document.path, document.fingerprint
        )

    def _write(self, plan: Plan | None, title: str, path: Path | None, fingerprint: str | None) -> bool:
        try:
            if plan:
                self._copy.write(plan, title, path, fingerprint)
            else:
                self._copy.discard()
        except (OSError, InvalidPlan) as error:
            if not self._has_failed:
                self.failed.emit(
                    f"Unsaved changes cannot be kept aside ({getattr(error, 'strerror', error)}). Save often."
                )
            self._has_failed = True
            return False
        self._has_failed = False
        return True
