"""The parts of a handout: its words and numbers, and its picture."""
