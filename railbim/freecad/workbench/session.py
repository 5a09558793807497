"""Keeps what each document shows true to its guards' properties, whatever changes them: an edit, an undo, a wire."""

from __future__ import annotations

import json
import time
from collections import Counter
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import FreeCAD
from PySide import QtCore

from .client import Client
from .objects import UNCHECKED, add_columns, guards_in, input_of, is_too_new, job_in, settings_of, stored_result
from .scene import Scene, Veil, assign, is_part, show_alerts

# Changes that come together are taken together; and the window gets a turn after this much work.
_SETTLE_MS = 20
_RETRY_MS = 100
_FILES_MS = 3000
_TURN_SECONDS = 0.15
_TOO_NEW = "A newer railbim saved this guard, so it cannot be checked here. Upgrade railbim."


@lru_cache(maxsize=1)
def session() -> Session:
    return Session()


def _key(guard: Any) -> tuple[str, str]:
    return guard.Document.Name, guard.Name


def _find(key: tuple[str, str]) -> Any:
    document = FreeCAD.listDocuments().get(key[0])
    return document and document.getObject(key[1])


class Session:
    """FreeCAD calls the methods whose names start with `slot`."""

    def __init__(self) -> None:
        self.client = Client(self.say)
        self.columns: list[dict[str, Any]] = []
        self.message = self.disclaimer = ""
        self.listeners: list[Callable[[], None]] = []
        self._touched: set[str] = set()
        self._members: dict[str, list[str]] = {}
        self._working = self._asking = False
        self._arrived: dict[tuple[str, str], dict[str, Any]] = {}
        self._faults: dict[tuple[str, str], dict[str, Any]] = {}
        self._forced: set[tuple[str, str]] = set()
        self._shown: dict[tuple[str, str], object] = {}
        self._breps: dict[str, str] = {}
        self._veil, self._edited = Veil(), False
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._work)
        self._files_timer = QtCore.QTimer()
        self._files_timer.timeout.connect(self._look_at_files)
        self._files_timer.start(_FILES_MS)
        FreeCAD.addDocumentObserver(self)

    @property
    def idle(self) -> bool:
        return not (self._touched or self.client.busy)

    def say(self, message: str) -> None:
        self.message = message
        self._tell()

    def touch(self, document: Any, after: int = _SETTLE_MS) -> None:
        self._touched.add(document.Name)
        if not self._timer.isActive() or self._timer.remainingTime() > after:
            self._timer.start(after)

    def with_columns(self, then: Callable[[], None]) -> None:
        """The columns come from railbim, so a guard has whatever the installed version reads."""

        def take(reply: dict[str, Any]) -> None:
            if "result" not in reply:
                self.say(complaint(reply))
                return
            self.columns, self.disclaimer = reply["result"]["columns"], reply["result"]["disclaimer"]
            then()

        if self.columns:
            then()
        else:
            self.client.ask("columns", {}, take)

    def recheck(self, document: Any) -> None:
        """Afresh. A railbim that is still at work may be stuck, so it is replaced."""
        if self.client.busy:
            self.client.abandon("")
        self._faults.clear()
        self._forced |= set(map(_key, guards_in(document)))
        self.touch(document)
        self.say("")

    def current(self, guard: Any) -> dict[str, Any]:
        """The result of its properties as they are now: nothing if it is still to come."""
        return self._result_for(guard, input_of(guard))

    def _result_for(self, guard: Any, given: dict[str, Any]) -> dict[str, Any]:
        if is_too_new(guard):
            return {"problems": [{"column": None, "text": _TOO_NEW}]}
        fault, stored = self._faults.get(_key(guard), {}), stored_result(guard)
        if fault.get("input") == given:
            return fault
        version = stored.get("checked", {}).get("version")
        outdated = _key(guard) in self._forced or (version and self.client.version not in (None, version))
        return stored if stored.get("input") == given and not outdated else {}

    def slotChangedObject(self, changed: Any, name: str) -> None:
        if self._working:
            return
        self._edited = True
        if name != "Visibility" and is_part(changed):
            self._shown.pop((changed.Document.Name, changed.Guard), None)
        self.touch(changed.Document)

    def slotDeletedObject(self, deleted: Any) -> None:
        if not self._working:
            self._shown.clear()
            self.touch(deleted.Document)

    def slotUndoDocument(self, document: Any) -> None:
        self.message = ""
        self._shown.clear()
        self.touch(document)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotCommitTransaction(self, document: Any) -> None:
        self.touch(document)

    slotRecomputedDocument = slotActivateDocument = slotCommitTransaction

    def slotStartSaveDocument(self, document: Any, file: str) -> None:
        """No file is saved with a verdict that its properties have outrun."""
        guards = guards_in(document)
        if guards:
            self._in_turn(partial(self._withdraw_all, document, [each for each in guards if not self._settled(each)]))
            self.touch(document)

    def slotDeletedDocument(self, document: Any) -> None:
        self._members.pop(document.Name, None)
        for held in (self._arrived, self._faults, self._shown):
            for key in [key for key in held if key[0] == document.Name]:
                del held[key]
        self.touch(document)

    def _settled(self, guard: Any) -> bool:
        result = self.current(guard)
        return "checked" in result and guard.Verdict == result["checked"]["status"]

    def _withdraw_all(self, document: Any, guards: list[Any]) -> None:
        scene = Scene(document, self._breps)
        for guard in guards:
            scene.withdraw(guard, for_good=True)
            _label(guard, UNCHECKED)
            self._shown.pop(_key(guard), None)

    def _in_turn(self, work: Callable[[], None]) -> None:
        """Our own changes are no news to us."""
        self._working = True
        try:
            work()
        finally:
            self._working = False

    def _look_at_files(self) -> None:
        """A catalogue or a host may be changed by another program."""
        for document in FreeCAD.listDocuments().values():
            job = job_in(document)
            if job is not None and (job.Catalogues or job.Host):
                self.touch(document)

    def _veil_edited(self, document: Any) -> None:
        scene = Scene(document, self._breps)
        for guard in guards_in(document):
            for link in () if self.current(guard) else scene.links_of(guard).values():
                self._veil.cover(link)

    def _work(self) -> None:
        names, self._touched = self._touched, set()
        for name, document in FreeCAD.listDocuments().items():
            if name not in names or not (name in self._members or guards_in(document) or job_in(document)):
                continue
            # What is changed during a step of the user's would be undone with it.
            if document.HasPendingTransaction or FreeCAD.getActiveTransaction() or document.Restoring:
                self.touch(document, _RETRY_MS)
                if self._edited and not document.Restoring:
                    self._veil_edited(document)
            else:
                self._veil.lift()
                self._in_turn(partial(self._bring_up_to_date, document))
        self._edited = False
        if not (self._touched or self._asking):
            self._breps.clear()
        self._tell()

    def _bring_up_to_date(self, document: Any) -> None:
        guards = guards_in(document)
        scene, settings = Scene(document, self._breps), settings_of(document)
        deadline, names = time.monotonic() + _TURN_SECONDS, Counter(guard.Run.strip() for guard in guards)
        finished = True
        for guard in guards:
            add_columns(guard, self.columns)
            given = input_of(guard, settings)
            if _key(guard) in self._arrived:
                guard.Result = json.dumps(self._arrived.pop(_key(guard)))
            result = self._result_for(guard, given)
            if names[guard.Run.strip()] > 1:
                result = {"problems": [{"column": "run", "text": "Another guard has this name. Give each its own."}]}
            elif "checked" in result and not scene.can_show(result["checked"]):
                result = {}
            if not result and not self._asking:
                self._check(guard, given, list(scene.shapes))
            finished &= self._show(scene, guard, result, deadline)
        if not finished:
            self.touch(document, 0)
        elif not self._asking:
            scene.tidy(guards)
        job, members = job_in(document), [guard.Name for guard in guards]
        if self._members.setdefault(document.Name, members) != members and job is not None:
            _wake_tree(job)
        self._members[document.Name] = members

    def _show(self, scene: Scene, guard: Any, result: dict[str, Any], deadline: float) -> bool:
        look, checked = (result, guard.Visibility), result.get("checked")
        before: Any = self._shown.get(_key(guard))
        if before == look:
            _label(guard, checked["status"] if checked else UNCHECKED)
            return True
        count = len(scene.links_of(guard))
        finished = not checked or scene.show(guard, checked, deadline)
        if len(scene.links_of(guard)) != count:
            _wake_tree(guard)
        if not finished:
            _label(guard, UNCHECKED)
            return False
        if not checked:
            scene.withdraw(guard, for_good=bool(result))
        if before and before[1] != guard.Visibility:
            for link in scene.links_of(guard).values():
                assign(link, Visibility=guard.Visibility)
        if result:
            show_alerts(guard, checked["notices"] if checked else result["problems"])
        _label(guard, checked["status"] if checked else UNCHECKED)
        self._shown[_key(guard)] = look
        return True

    def _check(self, guard: Any, given: dict[str, Any], known: list[str]) -> None:
        """One at a time, so that an edit waits for one guard at most."""
        key = _key(guard)

        def take(reply: dict[str, Any]) -> None:
            self._asking = False
            self._forced.discard(key)
            if _find(key) is None:
                pass
            elif "fault" in reply:
                self._faults[key] = {"input": given, "problems": [{"column": None, "text": reply["fault"]}]}
            elif "problems" in reply:
                self._arrived[key] = {"input": given, "problems": reply["problems"]}
            else:
                self._breps.update(reply["result"]["shapes"])
                self._arrived[key] = {"input": given, "checked": reply["result"]["checked"]}
            if "fault" not in reply:
                self._faults.pop(key, None)
            for document in FreeCAD.listDocuments().values():
                self.touch(document, 0)

        self._asking = True
        self.client.ask("check", {"settings": given["settings"], "guard": given["guard"], "known": known}, take)
        if self._asking:
            self.with_columns(lambda: None)

    def _tell(self) -> None:
        for listener in self.listeners:
            listener()


def _wake_tree(branch: Any) -> None:
    """The tree asks for an object's children only when a property of that object is set."""
    branch.FormatVersion = branch.FormatVersion
    branch.purgeTouched()


def _label(guard: Any, verdict: str) -> None:
    label = f"{guard.Run} {verdict}"
    # FreeCAD numbers a label that another object has.
    assign(guard, Verdict=verdict, Label=guard.Label if guard.Label.startswith(label) else label)
    guard.purgeTouched()


def complaint(reply: dict[str, Any]) -> str:
    """What a reply with no result has to say."""
    return str(reply.get("fault") or "\n".join(problem["text"] for problem in reply.get("problems", ())))
