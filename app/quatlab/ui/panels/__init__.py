"""The pages of the side panel that are about the track."""
