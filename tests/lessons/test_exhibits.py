"""The numbers that the lessons show, against values worked out by other means."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import quatcore as qc
from helpers import SAMPLES, assert_close, needs_samples
from quatlab.errors import InputError
from quatlab.formats.media import geojson
from quatlab.lessons import catalogue, files
from quatlab.lessons.exhibits.algebra import calculator
from quatlab.lessons.exhibits.applications import drift, globe, platform
from quatlab.lessons.exhibits.applications.moments import axis_tips
from quatlab.lessons.exhibits.curves import construction
from quatlab.lessons.lesson import LessonPosition


def numbers(name, step, time=None, **knobs):
    place = LessonPosition(files.built_in(name), step - 1, knobs, answered=True)
    return place.numbers(place.shot if time is None else replace(place.shot, time=time))


def values(text):
    return np.array(text.replace("−", "-").strip("()°").split(","), float)


@pytest.mark.parametrize("name", catalogue.NAMES)
def test_every_step_has_words_something_to_try_and_only_known_numbers(name):
    lesson = files.built_in(name)
    files.check(lesson)
    assert all(step.title and step.text and (step.task or step.exercise) for step in lesson.steps)


@pytest.mark.parametrize(
    ("name", "step", "expected"),
    [
        ("order-matters", 1, {"apart": "120°", "left": "0.50 + 0.50i + 0.50j − 0.50k"}),
        ("turning-the-plane", 3, {"turned": "(−0.50, 1.00)"}),
        ("turning-the-plane", 6, {"product": "0.28 + 1.04i"}),
        ("rotation-matrices", 3, {"volume": "−1.00", "lengths": "(1.00, 1.00, 1.00)"}),
        ("quaternions", 1, {"again": "−0.44 + 0.68i + 0.64j"}),
        ("quaternions", 8, {"image": "(0.30, 0.40)"}),
        ("quaternion-product", 6, {"real": "−0.52"}),  # −sin 60° × 0.6
        ("exp-and-log", 2, {"log": "1.22k", "turned": "70°"}),
        ("exp-and-log", 7, {"offset": "−0.03i + 0.25j"}),
        (
            "conventions",
            5,
            {"unity": "(0.00, −0.34, 0.00, 0.94)", "blender": "(0.94, 0.00, 0.00, 0.34)"},
        ),
        ("globe-tour", 4, {"slerp_length": "35,110 km", "twisted_length": "37,070 km"}),
        ("pose-fit", 5, {"error": "undefined"}),
        ("order-matters", 3, {"apart": "0°"}),
        ("gimbal-lock", 2, {"difference": "−90°", "gain": "∞"}),
        ("quaternion-product", 1, {"product": "k", "reversed": "−k"}),
        ("quaternion-product", 3, {"point": "1.00k", "frame": "−1.00k"}),
        ("quaternion-product", 5, {"angle": "77.21°", "q": "0.781 + 0.201i + 0.021j + 0.590k"}),
        ("double-cover", 3, {"long": "280°", "dot": "0.77"}),
        ("euler-trouble", 1, {"euler_turning": "359°", "slerp_turning": "1°"}),
        ("lerp-vs-slerp", 1, {"lerp": "36.9°", "slerp": "45.0°", "ratio": "2.00"}),
        ("squad", 3, {"squad_jump": "0.0°/s", "bezier_jump": "0.0°/s"}),
        ("drift", 3, {"quaternion_products": "16", "quaternion_sums": "12"}),
        ("drift", 3, {"matrix_products": "27", "matrix_sums": "18"}),
        ("colour-rotation", 1, {"blue": "(1.00, 0.00, 0.00)"}),
        ("colour-rotation", 2, {"red": "(0.00, 1.00, 0.00)"}),
    ],
)
def test_worked_examples(name, step, expected):
    assert numbers(name, step).items() >= expected.items()


def test_rodrigues_parts_add_up_to_the_turned_point_also_off_the_origin():
    shown = {k: values(v) for k, v in numbers("axis-angle", 4, time=2.0, tilt=50.0).items()}
    parts = (
        shown["parallel"] + shown["cos"] * shown["perpendicular"] + shown["sin"] * shown["cross"]
    )
    turn = Rotation.from_rotvec(shown["k"] * shown["angle"], degrees=True)
    assert_close(shown["c"] + parts, shown["turned"], 0.02)
    assert_close(shown["c"] + turn.apply(shown["v"] - shown["c"]), shown["turned"], 0.02)


def test_slerp_flies_the_great_circle_and_euler_the_parallel():
    shown = numbers("globe-tour", 1, time=1.5, cities="A, 60 N, 0\nB 60 180E")
    assert (shown["slerp_length"], shown["latitude"]) == ("6,670 km", "90.0°")  # 60° of arc
    assert shown["euler_length"] == "10,010 km"  # half a circle of half the radius


def test_squad_passes_through_every_city_even_opposite_or_repeated_ones():
    tour = globe.Globe({"cities": "A 0 0\nB 0 180\nB 0 180\nSão Paulo; 23.5° S; 46.6° W"})
    assert_close(tour.where("squad", np.array([3.0, 6])), [(-1, 0, 0)] * 2)
    assert_close(tour.where("squad", 9)[2], -np.sin(np.radians(23.5)))


def test_the_small_angle_matrix_grows_as_derived_and_repair_stops_it():
    growth = (1 + np.radians(1) ** 2) ** (drift.STEPS / 2)
    small, matrix, quaternion = drift.accumulate(1, 0)[:, -1]
    assert_close(np.linalg.svd(small)[1], (growth, growth, 1), 1e-3)
    assert 1e-6 < drift.errors(matrix) < 1e-3
    assert_close(np.ptp(np.linalg.svd(quaternion)[1]), 0)
    assert drift.errors(drift.accumulate(1, 100)[:, -1]).max() < 3e-7


def test_the_fit_is_exact_without_noise_and_undefined_on_a_line():
    assert numbers("pose-fit", 1, noise=0.0)["error"] == "0.00°"
    assert numbers("pose-fit", 3, spread=0.0)["error"] == "undefined"


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (globe.cities, "A, 1, 2\nB, 95, 0"),
        (globe.cities, "A, 1, 2\nParis"),
        (calculator.rotations, "90 about x\n90 about 0 0 0"),
        (calculator.rotations, "90 about x\n__import__('os')"),
    ],
)
def test_a_bad_line_is_named(parse, text):
    with pytest.raises(InputError, match="Line 2"):
        parse(text)


@needs_samples
def test_the_public_coastline_opens():
    assert len(geojson.read(SAMPLES / "maps/ne_110m_coastline.geojson")) > 4000


def test_the_usual_matrix_of_a_drifted_quaternion_shears():
    assert np.ptp(np.linalg.svd(drift.accumulate(1.2, 0, True)[2, -1])[1]) > 1e-5


def test_collinear_points_are_still_fitted():
    assert float(numbers("pose-fit", 3, spread=0.0)["residual"]) < 2 * 0.05


def test_the_shown_angles_always_add_up_at_lock():
    for time in np.linspace(0, 6, 241):
        shown = {
            k: values(numbers("gimbal-lock", 2, time)[k])
            for k in ("angle1", "angle3", "difference")
        }
        assert shown["angle1"] - shown["angle3"] == shown["difference"]


def test_any_vector_turns_as_scipy_turns_it():
    shown = numbers("quaternion-product", 8, v=(3, 4, 5), n=(1, -2, 2), angle=70.0)
    expected = Rotation.from_rotvec(np.array([1, -2, 2]) * 70 / 3, degrees=True).apply([3, 4, 5])
    assert_close(values(shown["turned"]), expected, 0.006)
    assert shown["point"].startswith("0.00 ")


def test_the_derivative_of_slerp_gives_scipys_angular_velocity():
    exhibit = LessonPosition(files.built_in("exp-and-log"), 4).exhibit
    p, q = Rotation.from_quat(exhibit.track.quats[:2], scalar_first=True)
    assert_close(values(numbers("exp-and-log", 5)["omega"]), (q * p.inv()).as_rotvec(), 0.006)


@pytest.mark.parametrize("flight", ["nose over the top", "wing over the top"])
def test_four_rings_hold_the_platform_within_their_motors_speeds(flight):
    angles = platform.follow(flight, 5, True)
    rings = Rotation.from_euler("ZYX", angles[:, 1:], True) * Rotation.from_euler(
        "Y", angles[:, :1], True
    )
    flown = Rotation.from_quat(
        platform.attitude(flight, 5, np.linspace(0, 1, 501)), scalar_first=True
    )
    assert np.degrees((rings * flown.inv()).magnitude().max()) < 0.01
    assert np.abs(np.diff(angles, axis=0)).max() * 50 <= platform.MOTOR + 1e-9
    assert np.abs(angles[:, 2]).max() < 20
    assert abs(angles[-1, 0]) > 140


def test_three_rings_lose_the_platform_only_near_the_vertical():
    assert numbers("fourth-gimbal", 1)["most_dragged"] == "0°"
    assert values(numbers("fourth-gimbal", 2)["most_dragged"]) >= 5


def test_the_parts_of_a_unit_quaternion_give_way_to_each_other():
    moved = LessonPosition(files.built_in("quaternions"), 8).changed(x=0.6).values
    assert_close([moved[name] for name in "wxyz"], np.array([0.6, 0.75, 0.48, 0.64]) * 0.8)


@pytest.mark.parametrize("heights", [(30, 22), (-5, 22), (42, -31), (45, -45), (-45, 45), (45, 45)])
@pytest.mark.parametrize("method", ["squad", "bezier"])
def test_the_construction_arrives_at_the_curve_wherever_the_keys_are(heights, method):
    knobs = dict(zip(("second", "third"), heights, strict=True))
    track = LessonPosition(files.built_in("squad"), 1, knobs).exhibit.track
    assert_close(track.curve("slerp")(track.times), track.quats)
    for segment in range(3):
        [ends] = construction.arcs(track, method, segment, 0.3)[-1]
        point = qc.slerp(*ends, 2 * 0.3 * 0.7 if method == "squad" else 0.3, shortest=False)
        assert_close(point, track.curve(method)(4 * (segment + 0.3)))


def test_the_fourth_ring_flips_more_gently_the_more_the_vertical_is_missed():
    pitches = [platform.follow("wing over the top", miss, True)[:, 2] for miss in (5, 10, 30)]
    assert (np.diff(np.abs(pitches).max(axis=1)) < 0).all()


def test_a_clouds_numbered_axes_turn_with_it():
    points = np.random.default_rng(0).exponential((3, 2, 1), (200, 3))
    for turn in Rotation.random(5, rng=1):
        assert np.allclose(axis_tips(turn.apply(points)), turn.apply(axis_tips(points)))
