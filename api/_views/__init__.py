"""Results as text, HTML and tile pictures. Nothing here computes."""

PAGE_SUFFIXES = (".html", ".htm")
