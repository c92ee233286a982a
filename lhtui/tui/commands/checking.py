from lhtui.tui.model.explorer import Explorer


def ask_for_profile(explorer: Explorer) -> None:
    raise NotImplementedError
