"""What the keys do. Each function takes the explorer; one that cannot apply raises GameError to say why."""
