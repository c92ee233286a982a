"""The equilibria of a game: a catalogue that is made once, and its list, words and marks in the diagram."""
