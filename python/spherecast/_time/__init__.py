"""Dates: the one parser, calendars and timelines."""
