"""The explorer: the full-screen terminal app. Each part imports only those listed before it.

lessons/     the lessons, as data
state        what is shown, as immutable values
layout/      where each pane goes
model/       the Explorer, which holds the state, with its background jobs and its saved files
commands/    what each key does to the Explorer
panes/, dialogs, terminal/    the widgets, and the driver that reads and writes the terminal
help_pages, actions           the help, and the table that maps keys to commands
screen, app                   the Textual screen and app
launch, main                  starting from the command line, and ending on a signal
"""
