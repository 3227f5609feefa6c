import os

os.environ.pop("MPLBACKEND", None)  # with any backend but the kernel's own, the tutorials would show no figure


def pytest_collectstart(collector):
    """Let nbval pass over a widget's still picture, a figure's size, which follows the fonts, and a warning's place."""
    if hasattr(collector, "sanitize_patterns"):
        collector.sanitize_patterns[r"<Figure size [\d.]+x[\d.]+"] = "<Figure"
        collector.sanitize_patterns[r'<div class="aic-still.*'] = "<still>"
        collector.sanitize_patterns[r"\S+:\d+: (AICWarning: .*\n)(?:  .*\n)?"] = r"\1"
