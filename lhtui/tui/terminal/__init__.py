"""All that adapts Textual to real terminals and slow links."""
