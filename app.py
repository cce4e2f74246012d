"""The TPD dashboard."""
