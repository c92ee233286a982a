"""What every layer needs: errors, safe text, exact numbers, options, and stopping long work."""
