"""What every layer needs.

`errors`, `text` and `numbers` check what users give and word the messages. `options` declares the options of
families and methods. Long work is stopped through `stopping`, and moved to a thread or a child process by
`background`. `system` tells what the machine offers, and `posix` holds what Windows lacks.
"""
