"""Spreadsheets of every kind. Each becomes a grid of cells, whose content tells its layout."""
