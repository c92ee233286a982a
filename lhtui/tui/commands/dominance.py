from lhtui.tui.model.explorer import Explorer


def offer_removals(explorer: Explorer) -> None:
    raise NotImplementedError
