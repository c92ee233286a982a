"""Which dialog answers which request."""

from lhtui.tui.dialogs.ask import AskDialog
from lhtui.tui.dialogs.base import Dialog
from lhtui.tui.dialogs.choose import ChooseDialog
from lhtui.tui.dialogs.form import FormDialog
from lhtui.tui.dialogs.paste import PasteDialog
from lhtui.tui.dialogs.read import ReadDialog
from lhtui.tui.model import requests


def dialog_for(request: requests.Dialog) -> Dialog:
    match request:
        case requests.Ask():
            return AskDialog(request)
        case requests.Choose():
            return ChooseDialog(request)
        case requests.Form():
            return FormDialog(request)
        case requests.Paste():
            return PasteDialog(request)
        case requests.Read():
            return ReadDialog(request)
