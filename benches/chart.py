"""A bar chart as SVG, legible on a light and on a dark page."""

from xml.sax.saxutils import escape

LABEL, BARS, HEIGHT, GAP = 120, 460, 16, 12
COLOURS = ["#2f81f7", "#8b949e"]


def bars(title: str, series: list[str], groups: dict[str, list[float]], unit: str) -> str:
    """One bar of each series for each group, on one linear scale."""
    longest = max(value for values in groups.values() for value in values)
    shapes = [f'<text x="0" y="16" font-weight="bold">{escape(title)}</text>']
    y = 32
    for group, values in groups.items():
        shapes.append(f'<text x="{LABEL - 8}" y="{y + HEIGHT + 4}" text-anchor="end">{escape(group)}</text>')
        for name, value, colour in zip(series, values, COLOURS, strict=True):
            width = max(1, round(BARS * value / longest))
            shapes.append(f'<rect x="{LABEL}" y="{y}" width="{width}" height="{HEIGHT - 2}" fill="{colour}"/>')
            shapes.append(f'<text x="{LABEL + width + 6}" y="{y + 12}">{escape(name)} {value:.2f} {unit}</text>')
            y += HEIGHT
        y += GAP
    size = f'width="{LABEL + BARS + 130}" height="{y}"'
    style = 'font-family="sans-serif" font-size="13" fill="#768390"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size} {style}>', *shapes, "</svg>\n"])
