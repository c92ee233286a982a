"""The style of each role on screen, in the terminal's own sixteen colours. No role relies on colour alone."""

from rich.style import Style

PLAIN = Style()
MISSING = Style(color="red", bold=True)
DUPLICATE = Style(color="magenta", bold=True)
ENTERING = Style(color="green", bold=True)
LEAVING = Style(color="yellow", bold=True)
IN_COLUMN = Style(color="green")
IN_ROW = Style(color="yellow")
CURSOR = Style(reverse=True)

STRONG = Style(bold=True)
MUTED = Style(dim=True)
ACCENT = Style(color="cyan")
KEY = Style(color="cyan", bold=True)
GOOD = Style(color="green", bold=True)
EQUILIBRIA = Style(color="green")
WARNING = Style(color="yellow", bold=True)
BAD = Style(color="red", bold=True)
FRAME = Style(color="bright_black")

SERIES = (("cyan", "●"), ("magenta", "■"), ("green", "◆"), ("yellow", "○"), ("blue", "▼"), ("red", "×"))
"""The colour and the symbol of each curve in a chart."""
