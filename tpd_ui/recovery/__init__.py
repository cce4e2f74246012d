"""Encrypted copies of each browser's cases, which outlast the server. See docs/security.md."""
