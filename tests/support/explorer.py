"""The `explore` fixture: the app, driven through its keys."""

import asyncio
import re
from contextlib import asynccontextmanager

import pytest
from textual import events
from textual.keys import key_to_character

from lhtui.engine.stepping.replay import RunSpec
from lhtui.formats.load import open_game
from lhtui.tui.app import ExplorerApp, StartOptions
from tests.support.games import solver
from tests.support.screens import drawn, main_text

NAMED = {
    "left",
    "right",
    "up",
    "down",
    "home",
    "end",
    "enter",
    "escape",
    "tab",
    "space",
    "pageup",
    "pagedown",
    "backspace",
}


class User:
    """Presses keys, all at once as a slow link would deliver them, and reads the screen."""

    def __init__(self, app, pilot):
        self.app, self.pilot, self.explorer = app, pilot, app.explorer

    async def press(self, keys):
        await self.send(keys)
        await drawn(self.app)

    async def send(self, keys):
        """Words are keys' names, or else text to type, with _ for a space."""
        for word in keys.split():
            named = word in NAMED or "+" in word[1:]
            for key in [word] if named else word.replace("_", " "):
                character = key_to_character(key) if named else key
                await self.app.on_event(
                    events.Key({" ": "space", "?": "question_mark"}.get(key, key), character)
                )
        await self.app.idle()

    async def submit(self, opening_keys="", **values):
        """Type into a form's fields, moving to each by its name, and press Enter."""
        await self.press(opening_keys)
        for name, value in values.items():
            for _ in self.app.screen.query("Input"):
                if self.app.focused.name != name:
                    await self.press("down")
            assert self.app.focused.name == name
            await self.press(f"end ctrl+u {value}")
        await self.press("enter")

    async def settle(self):
        """Wait until no job runs and the screen is drawn."""
        while self.explorer.jobs.running:
            assert self.app.return_code is None, "the app has crashed"
            await asyncio.sleep(0.01)
        await drawn(self.app)
        await self.pilot.pause()

    async def paste(self, text):
        await self.app.on_event(events.Paste(text))
        await drawn(self.app)

    @property
    def text(self):
        """The main screen, and then any dialog."""
        widgets = self.app.screen.query("Static") if len(self.app.screen_stack) > 1 else []
        return "\n".join([main_text(self.app), *(str(each.content) for each in widgets)])

    async def see(self, *patterns):
        for _ in range(9000):
            await drawn(self.app)
            flowing = re.sub(r"[ │┃]*\n[ │┃]*", " ", self.text)
            if all(re.search(pattern, flowing) for pattern in patterns):
                return
            assert self.explorer.jobs.running or self.explorer.state.playing or _ < 50, (
                f"{patterns} in\n{self.text}"
            )
            await asyncio.sleep(0.01)
        raise AssertionError(f"no {patterns} in\n{self.text}")


@pytest.fixture
def explore():
    @asynccontextmanager
    async def start(game="von-stengel", label=1, size=(80, 24)):
        app = ExplorerApp(StartOptions(open_game(game), RunSpec(solver(label=label))))
        async with app.run_test(size=size) as pilot:
            await drawn(app)
            yield User(app, pilot)

    return start
