"""The slides of a briefing, their files, and codes for names."""
