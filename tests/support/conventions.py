"""The manual's drawings of signs, supports and cracks."""

import numpy as np
from matplotlib.figure import Figure
from slope3d.slope3d_plugin.palette import LOAD_COLOUR, SLIP_COLOUR, SUPPORT_COLOURS, WATER_COLOUR

GROUND = np.array([[0, 22, 42, 56], [14, 14, 2, 2]])
STATION = np.linspace(10, 44, 100)
BAR = SUPPORT_COLOURS["nail"]


def ground(x):
    return np.interp(x, *GROUND)


def slip(x):
    return 14 - 12 * (x - 10) / 34 - 0.021 * (x - 10) * (44 - x)


def slope(axes, head=10.0):
    axes.fill_between(GROUND[0], -5, GROUND[1], color="#ead9b0", lw=0)
    axes.plot(*GROUND, color="black", lw=1)
    x = STATION[STATION >= head]
    axes.fill_between(x, slip(x), ground(x), color="#f4c48e", lw=0)
    axes.plot(x, slip(x), color=SLIP_COLOUR, lw=1.6)
    axes.set(aspect="equal", xlim=(0, 56), ylim=(-5, 23))
    axes.axis("off")


def arrow(axes, start, end, colour="black", style="-|>"):
    axes.annotate("", end, start, arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0})


def words(axes, x, y, text, colour="black", ha="left"):
    axes.text(x, y, text, color=colour, fontsize=8.5, ha=ha, va="center")


def angle(axes, centre, radius, first, last, colour="black"):
    turn = np.radians(np.linspace(first, last, 30))
    axes.plot(centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn), color=colour, lw=0.8)


def signs():
    figure = Figure(figsize=(9, 3.4))
    plan, section = figure.subplots(1, 2, gridspec_kw={"width_ratios": [1, 2.3], "wspace": 0.02})
    turn = np.linspace(0, 2 * np.pi, 80)
    along, across = 7 * np.cos(turn), 4.5 * np.sin(turn)
    plan.fill(0.866 * along + 0.5 * across, 0.866 * across - 0.5 * along, color="#f4c48e")
    arrow(plan, (0, 0), (0, 9))
    arrow(plan, (0, 0), (8.7, -5), SLIP_COLOUR)
    angle(plan, (0, 0), 2.6, 90, -30)
    words(plan, 0, 10, "Grid north", ha="center")
    words(plan, 2.8, 2.4, "Azimuth, 120°")
    words(plan, 5, -6.6, "The way it slides", SLIP_COLOUR, "center")
    plan.set(aspect="equal", xlim=(-9, 12), ylim=(-10, 12))
    plan.axis("off")
    slope(section)
    arrow(section, (25, 8), (30.5, 8))
    arrow(section, (25, 8), (25, 4.2))
    words(section, 26, 9.1, "KH·W")
    words(section, 25.6, 5.2, "(1 + KV)·W")
    arrow(section, (13, 20), (18, 14), LOAD_COLOUR)
    section.plot([13, 20], [20, 20], color="0.5", lw=0.7, ls=":")
    angle(section, (13, 20), 4, 0, -50, LOAD_COLOUR)
    words(section, 18, 18.3, "A load's plunge, positive downward", LOAD_COLOUR)
    section.plot([0, 22, 42, 56], [7, 2.5, -1.5, -2], color=WATER_COLOUR, ls="--", lw=1)
    arrow(section, (4, 14), (4, 6.2), WATER_COLOUR, "<|-|>")
    words(section, 0.5, 2.2, "A depth is vertical,\nand positive downward", WATER_COLOUR)
    words(section, 9.5, 15.2, "Head", ha="center")
    words(section, 45.5, 3.4, "Toe", ha="center")
    return figure


def supports():
    figure = Figure(figsize=(7.4, 3.8))
    slope(axes := figure.subplots())
    head, way = np.array([30, 9.2]), np.array([-np.cos(0.35), -np.sin(0.35)])
    tip, bond = head + 24 * way, head + 17 * way
    axes.plot(*np.transpose([head, tip]), color=BAR, lw=1.3)
    axes.plot(*np.transpose([bond, tip]), color=BAR, lw=4.5, solid_capstyle="butt")
    axes.plot([head[0], head[0] - 9], [head[1]] * 2, color="0.4", lw=0.7, ls=":")
    angle(axes, head, 7, 180, 200)
    crossing = min((head + each * way for each in np.linspace(0, 24, 400)), key=lambda at: abs(at[1] - slip(at[0])))
    arrow(axes, crossing, crossing + 4.5 * way, SLIP_COLOUR)
    axes.plot(*crossing, "o", color=SLIP_COLOUR, ms=4)
    words(axes, 31, 10.3, "Head, on the ground", BAR)
    words(axes, 22.5, 10.2, "plunge", ha="center")
    words(axes, 6.8, 1, "Tip", BAR, "right")
    words(axes, 8, -0.9, "bond_length", BAR)
    words(axes, 19, -2.6, "The force acts where the bar crosses the slip surface", SLIP_COLOUR)
    axes.plot([crossing[0], 23], [crossing[1] - 0.5, -1.7], color=SLIP_COLOUR, lw=0.5)
    arrow(axes, (30, 18), (16, 18), BAR)
    words(axes, 23, 19.6, "azimuth: from the head to the tip", BAR, "center")
    return figure


def crack():
    figure, station = Figure(figsize=(7.4, 3.6)), 15.5
    slope(axes := figure.subplots(), station)
    foot = slip(station)
    behind = STATION[STATION <= station]
    axes.plot(behind, slip(behind), color=SLIP_COLOUR, lw=0.8, ls=":")
    axes.plot([station] * 2, [foot, 14], color="black", lw=5, solid_capstyle="butt")
    axes.plot([station] * 2, [foot, 14], color="white", lw=3, solid_capstyle="butt")
    axes.plot([station] * 2, [foot, foot + 0.65 * (14 - foot)], color=WATER_COLOUR, lw=3, solid_capstyle="butt")
    arrow(axes, (16, foot + 1.2), (21, foot + 1.2), WATER_COLOUR)
    words(axes, 21.3, foot + 1.2, "Its push", WATER_COLOUR)
    arrow(axes, (8, 14), (8, foot), style="<|-|>")
    axes.plot([7, station], [foot] * 2, color="0.4", lw=0.6)
    words(axes, 0.5, foot - 1.4, "CRACK_DEPTH")
    words(axes, 17, 18.5, "CRACK_WATER: the share of the depth that holds water", WATER_COLOUR)
    axes.plot([station + 0.3, 17.5], [foot + 2.3, 17.5], color=WATER_COLOUR, lw=0.5)
    words(axes, 0.5, 16.2, "Soil behind the crack\nis left out")
    return figure


DRAWINGS = {"signs": signs, "supports": supports, "crack": crack}
