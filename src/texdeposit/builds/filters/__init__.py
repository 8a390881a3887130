"""What the pandoc filters do with a document."""
