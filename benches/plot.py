#!/usr/bin/env python3
"""Draws the share of objects solved against time, as SVG, from the output of a sweep.

Each line of the input is an object: its name, and then its seconds followed by `s`, or `UNSOLVED`.
"""

import math
import sys

WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN = 520, 240, 50, 30, 20
# The axis of time runs over these powers of ten, in seconds.
TICKS = {-4: "0.1 ms", -3: "1 ms", -2: "10 ms", -1: "0.1 s", 0: "1 s", 1: "10 s", 2: "100 s"}


def read_times(lines: list[str]) -> list[float]:
    times = []
    for words in map(str.split, lines):
        if words[1:2] == ["UNSOLVED"]:
            times.append(math.inf)
        elif words[2:3] == ["s"]:
            times.append(float(words[1]))
    return sorted(times)


def x_of(seconds: float) -> float:
    first, last = min(TICKS), max(TICKS)
    power = min(math.log10(max(seconds, 10.0**first)), last)
    return LEFT + (WIDTH - LEFT - MARGIN) * (power - first) / (last - first)


def y_of(share: float) -> float:
    return HEIGHT - BOTTOM - (HEIGHT - BOTTOM - MARGIN) * share


def draw(times: list[float]) -> str:
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for power, label in TICKS.items():
        x = x_of(10.0**power)
        parts.append(f'<path d="M{x:.0f} {y_of(0):.0f}V{y_of(1):.0f}" stroke="#ddd"/>')
        parts.append(f'<text x="{x:.0f}" y="{HEIGHT - 12}" text-anchor="middle">{label}</text>')
    for percent in range(0, 101, 25):
        y = y_of(percent / 100)
        parts.append(f'<path d="M{LEFT} {y:.0f}H{WIDTH - MARGIN}" stroke="#ddd"/>')
        parts.append(f'<text x="{LEFT - 6}" y="{y + 4:.0f}" text-anchor="end">{percent}%</text>')
    solved = [seconds for seconds in times if math.isfinite(seconds)]
    steps = "".join(f"H{x_of(t):.1f}V{y_of(count / len(times)):.1f}" for count, t in enumerate(solved, 1))
    parts.append(f'<path d="M{LEFT} {y_of(0):.0f}{steps}" fill="none" stroke="#1f5fa8" stroke-width="2"/>')
    return "\n".join([*parts, "</svg>"])


def main() -> None:
    times = read_times(sys.stdin.readlines())
    if not times:
        sys.exit("error: the input has no times")
    print(draw(times))


if __name__ == "__main__":
    main()
