"""The saved format, to and from plain data. docs/saving.md specifies it."""
