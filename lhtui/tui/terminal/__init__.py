"""Adapting Textual to real terminals and slow links: job control, pastes, small updates and colours."""
