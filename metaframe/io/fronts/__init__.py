"""The files of a front: JSON, CSV and a page."""
