"""The Textual app: it feeds keys to the explorer in order, shows its dialogs, and redraws."""

from __future__ import annotations

import asyncio
import os
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import Lock, Thread
from time import monotonic
from typing import NamedTuple

from textual import events
from textual.app import App
from textual.dom import DOMNode
from textual.driver import Driver
from textual.timer import Timer

from lhtui.common.errors import GameError
from lhtui.common.stopping import Stopped, reporting_to
from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.parsing import LoadedGame
from lhtui.tui.actions import action_for
from lhtui.tui.commands import learning, opening, stepping
from lhtui.tui.lessons.lesson import Lesson
from lhtui.tui.model import saved_state
from lhtui.tui.model.analysis import GameAnalysis
from lhtui.tui.model.explorer import Explorer
from lhtui.tui.model.requests import AppRequest, Copy
from lhtui.tui.panes.registry import PANES
from lhtui.tui.screen import MainScreen
from lhtui.tui.state import SPEEDS, Document, State
from lhtui.tui.terminal.drivers import repaint, see_keys_early, suspend, write_over_footer
from lhtui.tui.terminal.pastes import PartOfPaste
from lhtui.tui.terminal.themes import add_themes, use_theme
from lhtui.views.tableaux.forms import TableauForm

SAVE_SECONDS = 1.0
FRAMES_WHEN_PLAYING = 20
STOP_KEYS = ("x", "ctrl+c")
SLOW_SECONDS = 0.25
"""Work in the main thread can be stopped only after this long. Before that, an x may be text for a dialog."""
_PARTS_OF_ARROWS = "[ABCDEFH~"
"""What is left of an arrow key or its like when a slow link splits it."""
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")


class StartOptions(NamedTuple):
    """What the explorer shows first."""

    loaded: LoadedGame
    run_spec: RunSpec
    step: int = 0
    reading: opening.Reading | None = None
    """How GAME was read. If it is in doubt or was refused, the user is first offered the choices."""
    form: TableauForm = TableauForm.DICTIONARY
    theme: str = "terminal"
    lesson: Lesson | None = None
    offer: saved_state.PlaceFile | None = None
    """The earlier place that `r` goes on from."""
    greeting: str = ""


class ForegroundWork:
    """Lets another thread stop slow work in the main thread, such as the exact tableau of a large support.

    The queue of keys stands still during such work, so the thread that reads the terminal calls `see_key`.
    """

    def __init__(self, on_slow: Callable[[], None]) -> None:
        self._on_slow = on_slow
        self._began = 0.0
        self._stop_asked = self._key_used = False
        self.was_slow = self.ending = False

    def see_key(self, key: str) -> None:
        if key in STOP_KEYS:
            self._stop_asked = True

    def has_used(self, key: str) -> bool:
        """Whether a key from the queue has already stopped some work, and must not act a second time."""
        used = self._key_used and key in STOP_KEYS
        if used:
            self._key_used = False
        return used

    def run(self, work: Callable[[], None]) -> bool:
        """Do the work, and return False if it was stopped."""
        self._began, self._stop_asked, self.was_slow = monotonic(), False, False
        try:
            with reporting_to(self._on_progress):
                work()
        except Stopped:
            self._key_used = True
            return False
        return True

    def _on_progress(self, _: int) -> None:
        if monotonic() - self._began < SLOW_SECONDS:
            return
        if self._stop_asked or self.ending:
            raise Stopped
        if not self.was_slow:
            self.was_slow = True
            self._on_slow()


class ExplorerApp(App[None], inherit_bindings=False):
    """Runs an `Explorer` on the screen. Keys, pastes and the results of jobs all go through one queue."""

    CSS_PATH = "explorer.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self,
        start: StartOptions,
        driver: type[Driver] | None = None,
        after_first_frame: Callable[[], None] = lambda: None,
    ) -> None:
        """Set the app up. The explorer itself is made in `on_mount`, since it needs the event loop."""
        super().__init__(driver_class=driver, ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self._start_options, self._after_first_frame = start, after_first_frame
        self._inbox: asyncio.Queue[events.Key | events.Paste | Callable[[], None]] = asyncio.Queue()
        self._saved_state = saved_state.SavedState()
        self._saved_place: saved_state.Place | None = None
        self._save_timer: Timer | None = None
        self._save_failed = self._pasted_in_dialog = False
        self._shutdown_lock = Lock()
        self._play_timer: tuple[float, Timer] | None = None
        """While playing: the speed, and the timer that makes the steps."""
        self._drawn: tuple[GameAnalysis | None, State] = None, State(start.run_spec)
        """What was last drawn. The explorer returns to it if slow work is stopped."""
        self.foreground = ForegroundWork(
            partial(write_over_footer, self, " computing in exact arithmetic; x stops it ")
        )
        add_themes(self)
        use_theme(self, start.theme)

    def get_default_screen(self) -> MainScreen:
        self.main_screen = MainScreen()
        return self.main_screen

    def on_mount(self) -> None:
        loaded, run_spec, step, reading, form, theme, lesson, offer, greeting = self._start_options
        post = partial(self._post, asyncio.get_running_loop())
        explorer = self.explorer = Explorer(Document(loaded), run_spec, PANES, post)
        explorer.change(theme=theme, form=form)
        explorer.go_to(step)
        explorer.offer = offer
        if greeting := f"{opening.describe_reading(loaded)} {greeting}".strip():
            explorer.tell(greeting, is_warning=bool(loaded.warnings))
        if reading:
            opening.offer_choices(explorer, reading)
        if lesson:
            learning.start(explorer, lesson)
        self._saved_place = self._first_place = explorer.place
        see_keys_early(self, self.foreground.see_key)
        self._redraw()
        self._request_redraw()
        self.run_worker(self._serve())

    def on_ready(self) -> None:
        self.call_after_refresh(self._after_first_frame)

    def _post(self, loop: asyncio.AbstractEventLoop, call: Callable[[], None]) -> None:
        with suppress(RuntimeError):  # The app has ended.
            loop.call_soon_threadsafe(self._inbox.put_nowait, call)

    def on_resize(self) -> None:
        repaint(self)
        self._request_redraw()

    def _request_redraw(self) -> None:
        self._inbox.put_nowait(lambda: None)

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            self._inbox.put_nowait(event)
        else:
            await super().on_event(event)

    async def idle(self) -> None:
        """Wait until every key so far has had its effect."""
        await self._inbox.join()

    async def _serve(self) -> None:
        """Handle the queue's items in order, and redraw whenever it is empty.

        So keys typed ahead on a slow link reach the dialog they were meant for, and a backlog is drawn once.
        """
        while True:
            item = await self._inbox.get()
            try:
                if callable(item):
                    self._run_stoppable(item)
                elif isinstance(item, events.Paste):
                    await self._paste(item)
                elif self.foreground.has_used(item.key):
                    pass
                elif len(self.screen_stack) > 1:
                    await self._to_dialog(item)
                else:
                    self._run_stoppable(partial(self._press, item))
            except GameError as reason:
                self.explorer.warn(reason)
            await self._answer_requests()
            if self._inbox.empty():
                await asyncio.sleep(0)
            if self._inbox.empty():
                self._redraw()
            self._inbox.task_done()

    def _run_stoppable(self, work: Callable[[], None]) -> None:
        finished = self.foreground.run(work)
        if self.foreground.was_slow:
            repaint(self)
        if not finished and not self.foreground.ending:
            self.explorer.revert_view(*self._drawn)
            self._request_redraw()

    def _press(self, event: events.Key) -> None:
        explorer = self.explorer
        explorer.jobs.keyboard.pressed()
        character = event.character if event.is_printable and event.key != "space" else None
        key = character or event.key
        if action := action_for(explorer, key):
            explorer.notice = None
            action.run(explorer)
        elif len(key) == 1 and key.isascii() and key not in _PARTS_OF_ARROWS:
            explorer.tell(f"The key {key} does nothing. ? lists the keys.")

    async def _paste(self, event: events.Paste) -> None:
        """Give a paste to the open dialog, or else read it as a game. A slow paste may come in parts."""
        text = event.text
        if not isinstance(event, PartOfPaste) or event.is_first:
            self._pasted_in_dialog = len(self.screen_stack) > 1
        elif not self._pasted_in_dialog:
            text = event.whole
            if len(self.screen_stack) > 1:  # The dialog asks about the part that came first.
                await self.pop_screen()
        if self._pasted_in_dialog:
            await self._to_dialog(events.Paste(_CONTROLS.sub("", text)))
        else:
            has_ended = event.has_ended if isinstance(event, PartOfPaste) else True
            self._run_stoppable(partial(opening.paste, self.explorer, text, has_ended=has_ended))

    async def _to_dialog(self, event: events.Key | events.Paste) -> None:
        """Give an event to the open dialog, and wait until it has had its effect."""
        await super().on_event(event)
        # A key bubbles up to its binding, and the message that the binding posts bubbles up again.
        for _ in range(3):
            for node in (self.focused or self.screen).ancestors_with_self:
                await _wait_for_messages(node)

    async def _answer_requests(self) -> None:
        while self.explorer.requests and len(self.screen_stack) == 1:
            request = self.explorer.requests.popleft()
            if request is AppRequest.QUIT:
                self.exit()
            elif request is AppRequest.REPAINT:
                repaint(self)
            elif request is AppRequest.SUSPEND:
                self.action_suspend_process()
            elif isinstance(request, Copy):
                self.copy_to_clipboard(request.text)
            else:
                from lhtui.tui.dialogs import DIALOGS  # Their widgets are slow to import.

                self._redraw()
                await self.push_screen(DIALOGS[type(request)](request))
                await _wait_for_messages(self.screen)

    def action_suspend_process(self) -> None:
        try:
            suspend(self)
        except GameError as reason:
            self.explorer.warn(reason)

    def _redraw(self) -> None:
        self._run_stoppable(self._draw)

    def _draw(self) -> None:
        explorer = self.explorer
        explorer.size = self.size.width, self.size.height
        learning.check_goal(explorer)
        explorer.update_searches()
        use_theme(self, explorer.state.theme)
        self.main_screen.show(explorer, has_keys=len(self.screen_stack) == 1)
        self._drawn = explorer.analysis, explorer.state
        self._update_play_timer()
        if self._save_timer is None and not explorer.place.is_same(self._saved_place):
            self._save_timer = self.set_timer(SAVE_SECONDS, self._save_place)

    def _update_play_timer(self) -> None:
        state = self.explorer.state
        speed = SPEEDS[state.speed] if state.playing and len(self.screen_stack) == 1 else 0
        if self._play_timer and self._play_timer[0] != speed:
            self._play_timer[1].stop()
            self._play_timer = None
        if speed and not self._play_timer:
            steps = max(1, round(speed / FRAMES_WHEN_PLAYING))

            def tick() -> None:
                if self._inbox.empty():
                    self._inbox.put_nowait(partial(stepping.play_on, self.explorer, steps))

            self._play_timer = speed, self.set_interval(steps / speed, tick)

    def _save_place(self) -> None:
        place = self._saved_place = self.explorer.place
        self._save_timer = None

        def save() -> None:
            if error := self._saved_state.save(place):
                self.explorer.jobs.post(partial(self._warn_once, error))

        Thread(target=save, name="saved state", daemon=True).start()

    def _warn_once(self, error: GameError) -> None:
        if not self._save_failed:
            self.explorer.warn(GameError(f"Your place is not being saved: {error}"))
        self._save_failed = True

    def shut_down(self) -> None:
        """Stop all work and save, from any thread. A second call only waits for the first."""
        with self._shutdown_lock:
            if self._saved_place is None or self._saved_state.closed:
                return
            explorer, place = self.explorer, self.explorer.place
            explorer.sweep.stop()
            never_moved = self._saved_place is self._first_place and place.is_same(self._first_place)
            self._saved_state.close(None if never_moved else place)
            explorer.sweep.stop(wait=1.5)
            explorer.jobs.shut_down(wait=1.0)

    def on_unmount(self) -> None:
        self.shut_down()


async def _wait_for_messages(node: DOMNode) -> None:
    """Wait until a widget has handled the messages that it has now."""
    done = asyncio.Event()
    if node.call_later(done.set):
        with suppress(TimeoutError):  # It was removed meanwhile.
            await asyncio.wait_for(done.wait(), 0.25)
