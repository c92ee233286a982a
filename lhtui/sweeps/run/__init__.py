"""Running a sweep: batches, the pools that work on them, and the runner that merges them."""
