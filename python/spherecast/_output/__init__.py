"""Pictures, the report and summaries, drawn from plain data."""
