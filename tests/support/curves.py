"""Invented rope tests whose figures are known by construction, and a machine's export of them."""

AREA_MM2 = 5.37
ROPE = {"steel": "galvanised", "grade_mpa": 1650, "diameter_mm": 3}
HEADINGS = "Time (s),Crosshead (mm),Load (N),Extensometer (%)"


def strain_at(load_n, modulus_mpa=150_000):
    return load_n / AREA_MM2 / modulus_mpa


def rope_test(peak_n=9600, elongation=0.025, modulus_mpa=150_000, steps=100):
    """[time, travel, load, strain]: straight to 80% of the peak, rounding over to it, then the break."""
    knee = strain_at(0.8 * peak_n, modulus_mpa)
    course = [(0.8 * peak_n * step / steps, knee * step / steps) for step in range(steps)]
    course += [
        (peak_n * (1 - 0.2 * (1 - step / steps) ** 2), knee + (elongation - knee) * step / steps)
        for step in range(steps + 1)
    ]
    course += [(40, 0.09), (3, 0.12), (-2, 0.12)]  # the extensometer flies open
    # The grips bed in at first, and the frame stretches.
    return [
        [index / 2, 300 * strain + min(load, 900) / 600 + load / 9000, load, strain]
        for index, (load, strain) in enumerate(course)
    ]


def export(points, head=HEADINGS, row=lambda t, x, f, e: f"{t},{x:.4f},{f:.2f},{100 * e:.5f}", tail="", code="utf-8"):
    return "\r\n".join([head, *(row(*point) for point in points), tail]).encode(code)


def ten_files():
    return [
        (f"S{number:02}.csv", export(rope_test(9400 + 30 * number, 0.023 + number / 5000))) for number in range(1, 11)
    ]
